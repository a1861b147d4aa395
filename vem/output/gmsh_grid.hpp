#pragma once

#include "vem/io/gmsh.hpp"

namespace vem::pipeline {

/// The mesh with its physical groups, and with the cell arrays "gmsh:physical" and "gmsh:geometrical".
vtkSmartPointer<vtkUnstructuredGrid> make_gmsh_grid(const GmshMesh& mesh);

}  // namespace vem::pipeline
