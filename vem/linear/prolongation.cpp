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
  void add(Index row, double factor, const Index* columns, const double* values, Index at, Index end) {
    std::size_t size = size_;
    // Reading two before writing either spares the processor a wait for each.
    for (; at + 1 < end; at += 2) {
      const std::array two{columns[at], columns[at + 1]};
      const std::array old{slots_[two[0]], slots_[two[1]]};
      const std::array sums{old[0].sum + factor * values[at], old[1].sum + factor * values[at + 1]};
      for (int i = 0; i < 2; ++i) {
        slots_[two[i]] = {sums[i], row};
        found_[size] = two[i];
        size += static_cast<std::size_t>(old[i].row != row);
      }
    }
    size_ = size;
    if (at < end) add(row, columns[at], factor * values[at]);
  }
  template <class Take>
  void empty(const Take& take) {
    for (const Index column : std::span(found_).first(std::exchange(size_, 0)))
      take(column, std::exchange(slots_[column], {}).sum);
  }
  void sort() { std::sort(found_.begin(), found_.begin() + static_cast<std::ptrdiff_t>(size_)); }
  void move_to(std::vector<Index>& columns, std::vector<double>& values) {
    empty([&](Index column, double sum) {
      columns.push_back(column);
      values.push_back(sum);
    });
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
  PerThread<RowSum> left_sums(matrix.size);
  const Pattern& fine = matrix.pattern;
  // With T the lower triangle of A and half its diagonal, the result is C + Cᵀ for C = Pᵀ T P.
  const SparseRows half =
      parallel_rows(coarse_size(), [&](Index row, auto& columns, auto& values, int thread) {
        RowSum& left = left_sums[thread];
        for (Index entry = columns_.pattern.starts[row]; entry < columns_.pattern.starts[row + 1]; ++entry) {
          const Index own = columns_.pattern.columns[entry];
          left.add(row, columns_.values[entry], fine.columns.data(), matrix.values, fine.starts[own],
                   fine.starts[own + 1] - 1);
          left.add(row, own, columns_.values[entry] * matrix.diagonal(own) / 2);
        }
        RowSum& sum = sums[thread];
        sum.add(row, row, 0);
        left.empty([&](Index own, double weight) {
          sum.add(row, weight, rows_.pattern.columns.data(), rows_.values.data(), rows_.pattern.starts[own],
                  rows_.pattern.starts[own + 1]);
        });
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
