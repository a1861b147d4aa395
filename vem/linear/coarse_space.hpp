#pragma once

#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// A DOF's value for the functions 1, x, y and z.
struct LinearDof {
  double one = 0;
  Vec3 position;
};

/// Extends values at the free vertices to all free DOFs, exactly for linear functions. It gives multigrid a
/// coarse level that looks like an order-1 problem. The vertices have the last of the free DOFs, and vectors
/// on the coarse level hold just those.
class CoarseSpace {
 public:
  CoarseSpace(const DofMap& dofs, std::span<const LinearDof> linear);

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
