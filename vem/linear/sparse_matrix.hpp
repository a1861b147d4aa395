#pragma once

#include "vem/base/progress.hpp"
#include "vem/element/dense.hpp"
#include "vem/element/dof_map.hpp"

namespace vem {

/// Compressed rows with rising columns.
struct Pattern {
  std::vector<Index> starts{0};
  std::vector<Index> columns;

  [[nodiscard]] Index rows() const { return count(starts) - 1; }
};

/// Which DOFs share a cell. Free rows leave out the other columns, so that they alone are the matrix to solve
/// with. Throws if each entry taking `bytes_per_entry` would not fit in `memory`.
Pattern coupling_pattern(const DofMap& dofs, double bytes_per_entry, double memory, const Progress& progress);

/// This rank's part of a symmetric matrix over all DOFs, on a coupling_pattern.
class SparseMatrix {
 public:
  SparseMatrix(const Pattern& pattern, Index free_size) : pattern_(&pattern), free_size_(free_size) {}

  [[nodiscard]] const Pattern& pattern() const { return *pattern_; }
  [[nodiscard]] Index free_size() const { return free_size_; }
  [[nodiscard]] const std::vector<double>& values() const { return values_; }

  void set_zero();
  /// Adds the values to one row. `rising` lists the places in `columns` by rising column.
  void add_row(Index row, std::span<const Index> columns, std::span<const int> rising, const double* values);

  /// y = A x on the free DOFs alone.
  void multiply_free(std::span<const double> x, std::span<double> y) const;
  /// Adds `scale` times what the fixed entries of x contribute to the free rows.
  void add_lifting(double scale, std::span<const double> x, std::span<double> y) const;
  /// y = A x on some rows. Only those that are not free are whole.
  void multiply_rows(Index first, Index last, std::span<const double> x, std::span<double> y) const;
  /// Takes from each other entry of b the condensed entries, up to `first_fixed`, times their rows.
  void condense(Index first_fixed, std::span<double> b) const;
  /// Fills in the condensed entries of x, from the others and the right-hand side.
  void expand(Index first_fixed, std::span<const double> b, std::span<double> x) const;
  void multiply(std::span<const double> x, std::span<double> y) const;
  [[nodiscard]] std::vector<double> free_diagonal() const;

 private:
  const Pattern* pattern_;
  Index free_size_;
  std::vector<double> values_;
};

/// What to try when a solve is too large.
inline constexpr std::string_view smaller_solve_advice =
    "Lower Order, agglomerate the mesh first, or run ParaView on more machines.";

}  // namespace vem
