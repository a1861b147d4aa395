#include "vem/linear/prolongation.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>

namespace vem {
namespace {

SparseRows transposed(const SparseRows& rows, Index width) {
  const auto& [starts, columns, tree] = rows.pattern;
  SparseRows result{{std::vector<Index>(width + 1, 0), std::vector<Index>(columns.size())},
                    std::vector<double>(columns.size())};
  for (const Index column : columns) ++result.pattern.starts[column + 1];
  std::partial_sum(result.pattern.starts.begin(), result.pattern.starts.end(), result.pattern.starts.begin());
  std::vector<Index> next = result.pattern.starts;
  for (Index row = 0; row < rows.pattern.rows(); ++row) {
    for (Index at = starts[row]; at < starts[row + 1]; ++at) {
      const Index place = next[columns[at]]++;
      result.pattern.columns[place] = row;
      result.values[place] = rows.values[at];
    }
  }
  return result;
}

/// Sums entries of one row in any order.
class RowSum {
 public:
  explicit RowSum(Index width) : slots_(width), found_(width + 1) {}

  /// Without a branch, since no processor could predict it.
  void add(Index row, Index column, double value) {
    Slot& slot = slots_[column];
    found_[size_] = column;
    size_ += static_cast<std::size_t>(std::exchange(slot.row, row) != row);
    slot.sum += value;
  }
  void add_row(Index row, double factor, const SparseRows& rows, Index which) {
    for (Index at = rows.pattern.starts[which], end = rows.pattern.starts[which + 1]; at < end; ++at)
      add(row, rows.pattern.columns[at], factor * rows.values[at]);
  }
  void sort() { std::sort(found_.begin(), found_.begin() + static_cast<std::ptrdiff_t>(size_)); }
  void move_to(std::vector<Index>& columns, std::vector<double>& values) {
    for (const Index column : std::span(found_).first(std::exchange(size_, 0))) {
      columns.push_back(column);
      values.push_back(std::exchange(slots_[column], {}).sum);
    }
  }

 private:
  struct Slot {
    double sum = 0;
    Index row = none;
  };

  std::vector<Slot> slots_;
  std::vector<Index> found_;
  std::size_t size_ = 0;
};

}  // namespace

SparseRows parallel_rows(
    Index size, const std::function<void(Index, std::vector<Index>&, std::vector<double>&, int)>& fill) {
  const Index grain = std::clamp(size / 32, heavy_grain, light_grain);
  std::vector<SparseRows> runs((size + grain - 1) / grain);
  SparseRows result{{std::vector<Index>(size + 1, 0)}};
  std::vector<Index>& starts = result.pattern.starts;
  parallel_runs(size, grain, [&](Index begin, Index end, int thread) {
    SparseRows run;
    for (Index row = begin; row < end; ++row) {
      fill(row, run.pattern.columns, run.values, thread);
      starts[row + 1] = count(run.values);
    }
    runs[begin / grain] = std::move(run);
  });
  std::vector<std::int64_t> firsts{0};
  for (const SparseRows& run : runs) firsts.push_back(firsts.back() + count(run.values));
  if (firsts.back() > std::numeric_limits<Index>::max())
    fail("The matrix would have over two billion entries on one rank. ", smaller_solve_advice);
  assign_large(result.pattern.columns, firsts.back());
  assign_large(result.values, firsts.back());
  parallel_runs(size, grain, [&](Index begin, Index end, int /*thread*/) {
    const SparseRows run = std::move(runs[begin / grain]);
    const auto first = static_cast<Index>(firsts[begin / grain]);
    for (Index row = begin; row < end; ++row) starts[row + 1] += first;
    std::ranges::copy(run.pattern.columns, result.pattern.columns.begin() + first);
    std::ranges::copy(run.values, result.values.begin() + first);
  });
  return result;
}

Prolongation::Prolongation(SparseRows rows, PartTree coarse_tree)
    : rows_(std::move(rows)),
      columns_(transposed(rows_, coarse_tree.starts.back())),
      coarse_tree_(std::move(coarse_tree)) {}

SparseRows Prolongation::coarsen(const LowerRows& matrix) const {
  PerThread<RowSum> sums(coarse_size());
  const Pattern& fine = matrix.pattern;
  // With T the lower triangle of A and half its diagonal, the result is C + Cᵀ for C = Pᵀ T P.
  const SparseRows half =
      parallel_rows(coarse_size(), [&](Index row, auto& columns, auto& values, int thread) {
        RowSum& sum = sums[thread];
        sum.add(row, row, 0);
        for (Index entry = columns_.pattern.starts[row]; entry < columns_.pattern.starts[row + 1]; ++entry) {
          const Index own = columns_.pattern.columns[entry];
          const double weight = columns_.values[entry];
          for (Index at = fine.starts[own]; at < fine.starts[own + 1] - 1; ++at)
            sum.add_row(row, weight * matrix.values[at], rows_, fine.columns[at]);
          sum.add_row(row, weight * matrix.diagonal(own) / 2, rows_, own);
        }
        sum.move_to(columns, values);
      });
  const SparseRows mirrored = transposed(half, coarse_size());
  SparseRows result = parallel_rows(coarse_size(), [&](Index row, auto& columns, auto& values, int thread) {
    for (const SparseRows* rows : {&half, &mirrored}) {
      for (Index at = rows->pattern.starts[row]; at < rows->pattern.starts[row + 1]; ++at) {
        if (rows->pattern.columns[at] <= row)
          sums[thread].add(row, rows->pattern.columns[at], rows->values[at]);
      }
    }
    sums[thread].sort();
    sums[thread].move_to(columns, values);
  });
  result.pattern.tree = coarse_tree_;
  return result;
}

void Prolongation::restrict(std::span<const double> fine, std::span<double> coarse) const {
  parallel_for(coarse_size(), 4 * heavy_grain, [&](Index row, int /*thread*/) {
    double sum = 0;
    for (Index at = columns_.pattern.starts[row]; at < columns_.pattern.starts[row + 1]; ++at)
      sum += columns_.values[at] * fine[columns_.pattern.columns[at]];
    coarse[row] = sum;
  });
}

void Prolongation::extend(std::span<const double> coarse, std::span<double> fine) const {
  parallel_for(rows_.pattern.rows(), light_grain / 2,
               [&](Index row, int /*thread*/) { fine[row] += extended(row, coarse.data()); });
}

}  // namespace vem
