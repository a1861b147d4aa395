#include "vem/linear/sparse_matrix.hpp"

#include <algorithm>
#include <limits>

#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

// Below this many entries, starting threads costs more than they save.
constexpr std::int64_t entries_per_run = 1 << 19;

/// Lists the entities that share a cell with another, on one thread.
class Couplings {
 public:
  Couplings(const DofMap* dofs, const Lists* entity_cells)
      : dofs_(*dofs), entity_cells_(*entity_cells), seen_(dofs->entities().size(), false) {}

  /// The first DOF and the number of DOFs of each, in no order.
  std::vector<std::pair<Index, Index>>& of(Index entity) {
    const Entities& entities = dofs_.entities();
    blocks_.clear();
    found_.clear();
    for (const Index cell : entity_cells_[entity]) {
      for (const Index other : entities.of_cells()[cell]) {
        if (seen_[other]) continue;
        seen_[other] = true;
        found_.push_back(other);
      }
    }
    for (const Index other : found_) {
      seen_[other] = false;
      if (dofs_.is_free(other) || !dofs_.is_free(entity))
        blocks_.emplace_back(dofs_.first(other), entities.dof_count(other));
    }
    return blocks_;
  }

 private:
  const DofMap& dofs_;
  const Lists& entity_cells_;
  std::vector<bool> seen_;
  std::vector<Index> found_;
  std::vector<std::pair<Index, Index>> blocks_;
};

}  // namespace

Pattern coupling_pattern(const DofMap& dofs, double bytes_per_entry, double memory,
                         const Progress& progress) {
  const Entities& entities = dofs.entities();
  const std::vector<Index>& ordered = dofs.ordered_entities();
  const Lists entity_cells = transpose(entities.of_cells(), entities.size());
  PerThread<Couplings> couplings(&dofs, &entity_cells);
  constexpr Index grain = 8 * heavy_grain;

  std::vector<Index> lengths(ordered.size(), 0);
  parallel_for(
      count(ordered), grain,
      [&](Index i, int thread) {
        for (const auto& [first, size] : couplings[thread].of(ordered[i])) lengths[i] += size;
      },
      progress.part(0, 0.3));
  double entries = 0;
  for (Index i = 0; i < count(ordered); ++i)
    entries += static_cast<double>(lengths[i]) * entities.dof_count(ordered[i]);
  constexpr double bytes_per_dof = 200;
  require_memory(entries * bytes_per_entry + bytes_per_dof * dofs.size(), memory,
                 message("The matrix of these ", dofs.free_size(), " DOFs"), smaller_solve_advice);
  if (entries > std::numeric_limits<Index>::max())
    fail("The matrix would have over two billion entries on one rank. ", smaller_solve_advice);

  Pattern pattern;
  pattern.starts.reserve(dofs.size() + 1);
  for (Index i = 0; i < count(ordered); ++i) {
    for (int row = 0; row < entities.dof_count(ordered[i]); ++row)
      pattern.starts.push_back(pattern.starts.back() + lengths[i]);
  }
  assign_large(pattern.columns, pattern.starts.back());
  parallel_for(
      count(ordered), grain,
      [&](Index i, int thread) {
        auto& blocks = couplings[thread].of(ordered[i]);
        std::sort(blocks.begin(), blocks.end(),
                  [](const auto& a, const auto& b) { return a.first < b.first; });
        Index* column = pattern.columns.data() + pattern.starts[dofs.first(ordered[i])];
        for (int row = 0; row < entities.dof_count(ordered[i]); ++row) {
          for (const auto& [first, size] : blocks) {
            for (Index j = 0; j < size; ++j) *column++ = first + j;
          }
        }
      },
      progress.part(0.3, 1));
  return pattern;
}

void SparseMatrix::set_zero() { assign_large(values_, pattern_->columns.size()); }

void SparseMatrix::add_row(Index row, std::span<const Index> columns, std::span<const int> rising,
                           const double* values) {
  const Index* listed = pattern_->columns.data();
  const Index end = row < free_size_ ? free_size_ : pattern_->rows();
  Index at = pattern_->starts[row];
  for (const int j : rising) {
    if (columns[j] >= end) break;
    while (listed[at] != columns[j]) ++at;
    values_[at++] += values[j];
  }
}

void SparseMatrix::multiply_rows(Index first, Index last, std::span<const double> x,
                                 std::span<double> y) const {
  const Index* starts = pattern_->starts.data();
  const Index* columns = pattern_->columns.data();
  const auto grain =
      std::min<std::int64_t>(entries_per_run * (last - first) / (starts[last] - starts[first] + 1), last) + 1;
  parallel_for(last - first, static_cast<Index>(grain), [&](Index i, int /*thread*/) {
    // Two sums halve the wait for each addition.
    double even = 0;
    double odd = 0;
    Index at = starts[first + i];
    for (const Index end = starts[first + i + 1] - 1; at < end; at += 2) {
      even += values_[at] * x[columns[at]];
      odd += values_[at + 1] * x[columns[at + 1]];
    }
    y[first + i] = even + odd + (at < starts[first + i + 1] ? values_[at] * x[columns[at]] : 0);
  });
}

void SparseMatrix::multiply_free(std::span<const double> x, std::span<double> y) const {
  multiply_rows(0, free_size_, x, y);
}

void SparseMatrix::condense(Index first_fixed, std::span<double> b) const {
  for (Index row = free_size_; row < first_fixed; ++row) {
    if (b[row] == 0) continue;
    for (Index at = pattern_->starts[row]; at < pattern_->starts[row + 1]; ++at) {
      const Index column = pattern_->columns[at];
      if (column < free_size_ || column >= first_fixed) b[column] -= values_[at] * b[row];
    }
  }
}

void SparseMatrix::expand(Index first_fixed, std::span<const double> b, std::span<double> x) const {
  parallel_for(first_fixed - free_size_, light_grain, [&](Index i, int /*thread*/) {
    const Index row = free_size_ + i;
    double sum = 0;
    for (Index at = pattern_->starts[row]; at < pattern_->starts[row + 1]; ++at) {
      const Index column = pattern_->columns[at];
      sum += values_[at] * (column < free_size_ || column >= first_fixed ? -x[column] : b[column]);
    }
    x[row] = sum;
  });
}

void SparseMatrix::add_lifting(double scale, std::span<const double> x, std::span<double> y) const {
  for (Index row = free_size_; row < pattern_->rows(); ++row) {
    if (x[row] == 0) continue;
    for (Index at = pattern_->starts[row];
         at < pattern_->starts[row + 1] && pattern_->columns[at] < free_size_; ++at)
      y[pattern_->columns[at]] += scale * x[row] * values_[at];
  }
}

void SparseMatrix::multiply(std::span<const double> x, std::span<double> y) const {
  multiply_rows(0, pattern_->rows(), x, y);
  add_lifting(1, x, y);
}

std::vector<double> SparseMatrix::free_diagonal() const {
  std::vector<double> diagonal(free_size_);
  const auto begin = pattern_->columns.begin();
  for (Index row = 0; row < free_size_; ++row) {
    diagonal[row] =
        values_[std::lower_bound(begin + pattern_->starts[row], begin + pattern_->starts[row + 1], row) -
                begin];
  }
  return diagonal;
}

}  // namespace vem
