#pragma once

#include "vem/base/lists.hpp"
#include "vem/base/part_tree.hpp"
#include "vem/base/progress.hpp"
#include "vem/linear/dense.hpp"

namespace vem {

/// Compressed rows with rising columns.
struct Pattern {
  std::vector<Index> starts{0};
  std::vector<Index> columns;
  /// Of the leading rows of a lower triangle. Without any, they are taken one by one.
  PartTree tree = PartTree::whole(0);

  [[nodiscard]] Index rows() const { return count(starts) - 1; }
};

/// A matrix with all its entries.
struct SparseRows {
  Pattern pattern;
  std::vector<double> values;
};

/// The symmetric matrix whose lower triangle is the leading `size` rows.
SparseRows symmetric_rows(const Pattern& pattern, std::span<const double> values, Index size);

/// Which unknowns share a clique, on and below the diagonal. A clique lists nodes, and node i has the
/// unknowns from firsts[i] up to firsts[i + 1]. Throws if each entry taking `bytes_per_entry` would not fit
/// in `memory`.
Pattern clique_pattern(const Lists& cliques, std::span<const Index> firsts, Index free_size,
                       double bytes_per_entry, double memory, const Progress& progress);

/// This rank's part of a symmetric matrix over all DOFs, on a clique_pattern. Its leading, free
/// rows alone are the matrix to solve with.
class SparseMatrix {
 public:
  SparseMatrix(const Pattern& pattern, Index free_size) : pattern_(&pattern), free_size_(free_size) {}

  [[nodiscard]] const Pattern& pattern() const { return *pattern_; }
  [[nodiscard]] Index free_size() const { return free_size_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  [[nodiscard]] std::span<double> row(Index which) {
    return {values_.data() + pattern_->starts[which], values_.data() + pattern_->starts[which + 1]};
  }
  [[nodiscard]] const double* row_values(Index which) const {
    return values_.data() + pattern_->starts[which];
  }

  /// Takes a matrix on the same pattern.
  void add(double factor, const SparseMatrix& other);
  void set_zero();
  void scale_diagonal(Index row, double factor) { values_[pattern_->starts[row + 1] - 1] *= factor; }
  /// The DOFs of a small, dense matrix, and which of its rows a thread is to add.
  struct Block {
    std::span<const Index> rising_dofs;
    /// For each of those, its place in the small matrix.
    std::span<const Index> order;
    int share = 0;
    int shares = 1;

    /// The rows are dealt out in stretches.
    [[nodiscard]] bool takes(Index row) const { return shares == 1 || row / 64 % shares == share; }
  };
  /// `places` is scratch space with an entry for each DOF.
  void add_rows(const Block& block, const Matrix& entries, std::span<Index> places);

  /// y = A x on the free DOFs alone.
  void multiply_free(std::span<const double> x, std::span<double> y) const {
    multiply_up_to(free_size_, x, y);
  }
  /// y = A x with the couplings among the rows before `first` left out.
  void multiply_from(Index first, std::span<const double> x, std::span<double> y) const {
    std::fill_n(y.begin(), first, 0);
    multiply(first, pattern_->rows(), x, y);
  }
  void multiply(std::span<const double> x, std::span<double> y) const {
    multiply_up_to(pattern_->rows(), x, y);
  }
  [[nodiscard]] std::vector<double> free_diagonal() const;

 private:
  void multiply_up_to(Index last, std::span<const double> x, std::span<double> y) const;
  void multiply(Index first, Index last, std::span<const double> x, std::span<double> y) const;

  const Pattern* pattern_;
  Index free_size_;
  std::vector<double> values_;
};

/// What to try when a solve is too large.
inline constexpr std::string_view smaller_solve_advice =
    "Lower Order, agglomerate the mesh first, or run ParaView on more machines.";

}  // namespace vem
