#pragma once

#include <optional>

#include "vem/linear/coarse_space.hpp"
#include "vem/linear/incomplete_cholesky.hpp"
#include "vem/linear/petsc_matrix.hpp"

namespace vem::petsc {

/// The matrix and the preconditioner above order 1, as PETSc's shells round this rank's own rows, so that no
/// copy is made on any number of ranks. The preconditioner adds incomplete Cholesky to BoomerAMG on the
/// vertices. Adding keeps it positive however weak the first is, and is the faster here.
class TwoLevels {
 public:
  /// The matrix and the sharing must outlive it.
  TwoLevels(MPI_Comm comm, const DofSharing& sharing, const DofSharing::Numbering& numbering,
            const SparseMatrix& matrix, CoarseSpace extension, const Progress& progress);

  /// Makes it the solver's matrix and preconditioner.
  void attach(KSP ksp);

 private:
  void precondition(std::span<const double> residual, std::span<double> result);

  const SparseMatrix& matrix_;
  CoarseSpace coarse_space_;
  std::optional<IncompleteCholesky> smoother_;
  std::optional<LocalVectors> fine_;
  std::optional<LocalVectors> coarse_;
  std::optional<AssembledMatrix> coarse_matrix_;
  Owned<PC> multigrid_;
  Owned<Mat> shell_;
  /// The DOFs that another rank owns.
  std::vector<Index> foreign_;
  std::vector<double> coarse_values_;
  std::vector<double> saved_;
};

}  // namespace vem::petsc
