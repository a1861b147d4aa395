#pragma once

#include "vem/linear/dof_sharing.hpp"
#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// The free rows as L D Lᵀ with no fill: L below the diagonal, and one over D on it. Unlike Gauss-Seidel it
/// copes with the stiff couplings inside slivers. The entries at some places may be given other values first.
/// Throws NotPositiveDefinite.
std::vector<double> incomplete_factor(const SparseMatrix& matrix,
                                      std::span<const std::pair<Index, double>> replaced,
                                      const Progress& progress);

/// That factor as a preconditioner. On several ranks each factorises all its DOFs, with the entries along the
/// cuts summed. So every cell lies whole in some block, and the results add up to an overlapping Schwarz
/// method.
class IncompleteCholesky {
 public:
  /// Throws NotPositiveDefinite.
  IncompleteCholesky(const SparseMatrix& matrix, const DofSharing& sharing,
                     const DofSharing::Numbering& numbering, const Progress& progress);

  /// This rank's part of the result, for a vector that is whole on every rank.
  void apply(std::span<const double> b, std::span<double> x) const;

 private:
  const Pattern& pattern_;
  Index size_;

  std::vector<double> values_;
  /// The DOFs that other ranks have too, each with its weight here.
  std::vector<std::pair<Index, double>> shares_;
};

}  // namespace vem
