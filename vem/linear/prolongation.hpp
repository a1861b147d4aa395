#pragma once

#include <functional>
#include <span>
#include <vector>
#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// The lower triangle of a symmetric matrix, by its leading rows, each with its diagonal last.
struct LowerRows {
  const Pattern& pattern;
  const double* values;
  Index size;

  static LowerRows of(const SparseMatrix& matrix) {
    return {matrix.pattern(), matrix.values().data(), matrix.free_size()};
  }
  static LowerRows of(const SparseRows& rows) {
    return {rows.pattern, rows.values.data(), rows.pattern.rows()};
  }
  [[nodiscard]] double diagonal(Index row) const { return values[pattern.starts[row + 1] - 1]; }
};

/// Builds rows side by side. fill(row, columns, values, thread) appends one row's entries.
SparseRows parallel_rows(
    Index size, const std::function<void(Index, std::vector<Index>&, std::vector<double>&, int)>& fill);

/// The matrix P that takes the unknowns of a coarse level to a finer one.
class Prolongation {
 public:
  /// The tree is that of the coarse unknowns. A row may take only those whose parts are on a path with its
  /// own, and with those of its neighbours.
  Prolongation(SparseRows rows, PartTree coarse_tree);

  [[nodiscard]] Index coarse_size() const { return coarse_tree_.starts.back(); }
  /// The lower triangle of Pᵀ A P.
  [[nodiscard]] SparseRows coarsen(const LowerRows& matrix) const;
  /// coarse = Pᵀ fine
  void restrict(std::span<const double> fine, std::span<double> coarse) const;
  /// One entry of P coarse.
  [[nodiscard]] double extended(Index row, const double* coarse) const {
    double sum = 0;
    for (Index at = rows_.pattern.starts[row]; at < rows_.pattern.starts[row + 1]; ++at)
      sum += rows_.values[at] * coarse[rows_.pattern.columns[at]];
    return sum;
  }
  /// fine += P coarse
  void extend(std::span<const double> coarse, std::span<double> fine) const;

 private:
  SparseRows rows_;
  SparseRows columns_;
  PartTree coarse_tree_;
};

}  // namespace vem
