#pragma once

#include <span>
#include <utility>
#include <vector>
#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// Eliminates blocks of unknowns that follow the free ones and are not coupled with one another, as the
/// moments inside cells are. The free rows then hold the Schur complement.
class Condensation {
 public:
  /// Block i has the unknowns from starts[i] up to starts[i + 1], whose rows have the same free columns.
  explicit Condensation(std::vector<Index> starts) : starts_(std::move(starts)) {}

  /// With A_mm = L Lᵀ for a block m, its rows become W = L⁻¹ A_mo and L. Throws NotPositiveDefinite.
  void eliminate(SparseMatrix& matrix) const;
  /// Makes the free entries of b the right-hand side of the Schur complement.
  void reduce(const SparseMatrix& matrix, std::span<double> b) const;
  /// Finds the blocks' unknowns from the free ones and the reduced b.
  void recover(const SparseMatrix& matrix, std::span<const double> b, std::span<double> x) const;

 private:
  [[nodiscard]] Index blocks() const { return count(starts_) - 1; }
  [[nodiscard]] std::span<const Index> free_columns(const Pattern& pattern, Index block) const;
  void factorize_blocks(SparseMatrix& matrix) const;

  std::vector<Index> starts_;
};

}  // namespace vem
