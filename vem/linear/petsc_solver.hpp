#pragma once

#include <optional>
#include "vem/linear/coarse_space.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/linear/linear_solver.hpp"

namespace vem {

/// Whether this build has PETSc. If not, the solvers below are null.
bool has_petsc();

inline void require_petsc(std::string_view feature, std::string_view way_round) {
  if (!has_petsc())
    fail(feature, " needs PETSc, and ParaVEM was built without it. ", way_round, ", or rebuild with PETSc.");
}

/// Conjugate gradients with hypre's algebraic multigrid. That works on a CoarseSpace if there is an
/// extension.
std::unique_ptr<LinearSolver> make_multigrid_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                    std::optional<SparseRows> extension, double tolerance,
                                                    const Progress& progress);

/// Cholesky across ranks, by MUMPS. Throws if its estimate for this rank is above `memory` bytes.
std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                double memory);

}  // namespace vem
