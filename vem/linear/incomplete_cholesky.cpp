#include "vem/linear/incomplete_cholesky.hpp"

#include <algorithm>

#include <atomic>
#include <cmath>
#include "vem/base/memory.hpp"
#include "vem/linear/linear_solver.hpp"

namespace vem {
namespace {

// Between counting a shared DOF once in all and once on each rank, this takes the fewest iterations.
constexpr double share_exponent = -0.25;

/// The product of a stretch of a row with a vector. Two sums halve the wait for each addition.
inline double row_product(const Index* columns, const double* values, Index at, Index end, const double* x) {
  double even = 0;
  double odd = 0;
  for (; at + 1 < end; at += 2) {
    even += values[at] * x[columns[at]];
    odd += values[at + 1] * x[columns[at + 1]];
  }
  return even + odd + (at < end ? values[at] * x[columns[at]] : 0);
}

enum class Pivot : char { sound, mended, hopeless };

/// `spread` holds the present row of L D, and is left zero.
Pivot factorize_row(const Pattern& pattern, Index row, double* values, double* spread) {
  const Index* starts = pattern.starts.data();
  const Index* columns = pattern.columns.data();
  const Index diagonal = starts[row + 1] - 1;
  double pivot = values[diagonal];
  for (Index at = starts[row]; at < diagonal; ++at) {
    const Index column = columns[at];
    const Index end = starts[column + 1] - 1;
    const double own = values[at] - row_product(columns, values, starts[column], end, spread);
    const double share = own * values[end];
    spread[column] = own;
    values[at] = share;
    pivot -= share * own;
  }
  for (Index at = starts[row]; at < diagonal; ++at) spread[columns[at]] = 0;
  const Pivot kind = pivot > 0 ? Pivot::sound : pivot > -values[diagonal] ? Pivot::mended : Pivot::hopeless;
  values[diagonal] = 1 / (pivot > 0 ? pivot : std::max(-5 * pivot, 1e-12 * values[diagonal]));
  return kind;
}

/// Stops at a pivot that is worse than allowed.
bool factorize(const Pattern& pattern, std::span<double> values, Pivot worst, const Progress& progress) {
  PerThread<std::vector<double>> spreads;

  std::atomic<bool> holds = true;
  const auto factorize_part = [&](Index /*part*/, Index begin, Index end, int thread) {
    spreads[thread].resize(pattern.tree.starts.back());
    for (Index row = begin; row < end && holds.load(std::memory_order_relaxed); ++row) {
      if (factorize_row(pattern, row, values.data(), spreads[thread].data()) > worst) holds = false;
    }
  };
  for (int height = 0; height <= pattern.tree.depth; ++height)
    pattern.tree.across(height, factorize_part, progress.part(height == 0 ? 0 : 1, 1));
  return holds;
}

}  // namespace

std::vector<double> incomplete_factor(const SparseMatrix& matrix,
                                      std::span<const std::pair<Index, double>> replaced,
                                      const Progress& progress) {
  const Pattern& pattern = matrix.pattern();
  std::vector<double> values;
  reserve_large(values, pattern.starts[matrix.free_size()]);
  touch_pages(values.data(), values.capacity() * sizeof(double));
  // If it breaks down, the diagonal is raised in proportion. Adding the same amount to every row would ruin a
  // matrix whose rows differ in scale. Even a pivot that can be mended, as in a sliver, may double the
  // iterations. But the least excess would multiply them in a stack of flat cells, so there is none at first.
  constexpr double hopeless_excess = 100;
  for (double excess = 0; excess < hopeless_excess; excess = std::max(4 * excess, 0.003)) {
    values.assign(matrix.values().begin(), matrix.values().begin() + pattern.starts[matrix.free_size()]);
    for (const auto& [place, value] : replaced) values[place] = value;
    for (Index row = 0; excess > 0 && row < matrix.free_size(); ++row)
      values[pattern.starts[row + 1] - 1] *= 1 + excess;
    if (factorize(pattern, values, excess == 0 ? Pivot::sound : Pivot::mended, progress)) return values;
  }
  throw NotPositiveDefinite();
}

IncompleteCholesky::IncompleteCholesky(const SparseMatrix& matrix, const DofSharing& sharing,
                                       const DofSharing::Numbering& numbering, const Progress& progress)
    : pattern_(matrix.pattern()), size_(matrix.free_size()) {
  std::vector<Index> shared_entries;
  std::vector<double> sums;
  if (sharing.communicator().distributed()) {
    std::vector<int> holders(size_, 1);
    sharing.combine(std::span(holders), std::plus<>());
    std::vector<Key> keys;
    for (Index row = 0; row < size_; ++row) {
      if (holders[row] == 1) continue;
      shares_.emplace_back(row, std::pow(holders[row], share_exponent));
      for (Index at = pattern_.starts[row]; at < pattern_.starts[row + 1]; ++at) {
        if (holders[pattern_.columns[at]] == 1) continue;
        const auto [low, high] = std::minmax(numbering.numbers[row], numbering.numbers[pattern_.columns[at]]);
        keys.push_back({low, high});
        shared_entries.push_back(at);
        sums.push_back(matrix.values()[at]);
      }
    }
    Matching(sharing.communicator(), keys).combine(sums, std::plus<>());
  }

  std::vector<std::pair<Index, double>> replaced;
  for (std::size_t i = 0; i < sums.size(); ++i) replaced.emplace_back(shared_entries[i], sums[i]);
  values_ = incomplete_factor(matrix, replaced, progress);
}

void IncompleteCholesky::apply(std::span<const double> b, std::span<double> x) const {
  const Index* starts = pattern_.starts.data();
  const Index* columns = pattern_.columns.data();
  const double* values = values_.data();
  std::copy(b.begin(), b.end(), x.begin());
  for (const auto& [dof, share] : shares_) x[dof] *= share;
  for (Index row = 0; row < size_; ++row)
    x[row] -= row_product(columns, values, starts[row], starts[row + 1] - 1, x.data());
  for (Index row = 0; row < size_; ++row) x[row] *= values[starts[row + 1] - 1];
  for (Index row = size_ - 1; row > 0; --row) {
    const double own = x[row];
    for (Index at = starts[row + 1] - 2, first = starts[row]; at >= first; --at)
      x[columns[at]] -= values[at] * own;
  }
  for (const auto& [dof, share] : shares_) x[dof] *= share;
}

}  // namespace vem
