#pragma once

// PETSc's interface, alike from 3.18 to 3.25. Include this in place of its own headers, and keep every test
// of its version here.

#include <mpi.h>
#include <petscpkg_version.h>

// PETSc refuses a later major version of Open MPI than it was built with. Debian ships such a pair, whose
// library is libmpi.so.40 in both versions.
#if OMPI_MAJOR_VERSION == 6 && PETSC_PKG_OPENMPI_VERSION_MAJOR == 5
#undef PETSC_PKG_OPENMPI_VERSION_MAJOR
#undef PETSC_PKG_OPENMPI_VERSION_MINOR
#undef PETSC_PKG_OPENMPI_VERSION_SUBMINOR
#define PETSC_PKG_OPENMPI_VERSION_MAJOR OMPI_MAJOR_VERSION
#define PETSC_PKG_OPENMPI_VERSION_MINOR 0
#define PETSC_PKG_OPENMPI_VERSION_SUBMINOR 0
#endif

#include <petscksp.h>
