#pragma once

#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// A coarse level for multigrid. Its unknowns, the vertices, are the last of the free DOFs, and vectors on it
/// hold just those.
class CoarseSpace {
 public:
  /// Takes the rows of P above those of the vertices, with columns numbered as the DOFs.
  explicit CoarseSpace(SparseRows extension);

  [[nodiscard]] Index first_vertex() const { return extension_.pattern.rows(); }
  /// Pᵀ A P for this rank's part of A, with rows and columns numbered as the DOFs.
  [[nodiscard]] SparseRows coarsen(const SparseMatrix& matrix) const;
  /// coarse = Pᵀ fine
  void restrict(std::span<const double> fine, std::span<double> coarse) const;
  /// fine += P coarse
  void extend(std::span<const double> coarse, std::span<double> fine) const;

 private:
  /// The rows of P above those of the vertices.
  SparseRows extension_;
};

}  // namespace vem
