#pragma once

#include <cstdlib>
#include <optional>
#include "vem/linear/coarse_space.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/linear/linear_solver.hpp"

namespace vem {

/// Whether this build has PETSc. If not, the solvers below are null.
bool has_petsc();

/// Whether PETSC_OPTIONS has any for our solvers, so that the user wants PETSc even on one rank.
inline bool is_petsc_asked_for() {
  const char* options = std::getenv("PETSC_OPTIONS");
  return has_petsc() && options != nullptr &&
         std::string_view(options).find("-vem_") != std::string_view::npos;
}

inline void require_petsc(std::string_view feature, std::string_view way_round) {
  if (!has_petsc())
    fail(feature, " needs PETSc, and ParaVEM was built without it. ", way_round, ", or rebuild with PETSc.");
}

/// Conjugate gradients with hypre's algebraic multigrid. That works on the coarse space if there is one.
std::unique_ptr<LinearSolver> make_multigrid_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                    std::optional<CoarseSpace> extension, double tolerance,
                                                    const Progress& progress);

/// Cholesky across ranks, by MUMPS. Throws if its estimate for this rank is above `memory` bytes.
std::unique_ptr<LinearSolver> make_mumps_solver(const DofSharing& sharing, const SparseMatrix& matrix,
                                                double memory);

}  // namespace vem
