#pragma once

#include "vem/solver/cell_assembler.hpp"
#include "vem/solver/dof_sharing.hpp"
#include "vem/solver/linear_solver.hpp"

namespace vem {

/// Whether this build has PETSc. If not, the two functions below throw.
bool has_petsc();

/// Conjugate gradients with hypre's algebraic multigrid, on the vertices' DOFs above order 1.
std::unique_ptr<LinearSolver> make_multigrid_solver(const DofMap& dofs, const DofSharing& sharing, const SparseMatrix& matrix,
                                                    std::span<const LinearDof> linear, const Progress& progress);

/// Cholesky across ranks, by MUMPS. Throws if its estimate for this rank is above `memory` bytes.
std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& sharing, const SparseMatrix& matrix, double memory);

}  // namespace vem
