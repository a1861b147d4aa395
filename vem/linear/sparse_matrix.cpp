#include "vem/linear/sparse_matrix.hpp"

#include <algorithm>
#include <limits>

#include "vem/base/memory.hpp"
#include "vem/base/short_sort.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

/// For each node, the earlier ones that share a clique with it, rising.
Lists earlier_neighbours(const Lists& cliques, Index nodes, const Progress& progress) {
  const Lists node_cliques = transpose(cliques, nodes);
  struct Scratch {
    explicit Scratch(Index size) : seen_from(size, none) {}
    std::vector<Index> seen_from, met, order;
  };
  PerThread<Scratch> scratch(nodes);
  const auto list = [&](Index node, Lists& lists, int thread) {
    auto& [seen_from, met, order] = scratch[thread];
    std::size_t size = 0;
    for (const Index clique : node_cliques[node]) {
      const auto members = cliques[clique];
      if (met.size() < size + members.size()) met.resize(2 * (size + members.size()));
      // Without a branch, since no processor could predict it.
      for (const Index other : members) {
        met[size] = other;
        size += static_cast<std::size_t>(other < node);
      }
    }
    for (Index& other : std::span(met).first(size))
      other |= -static_cast<Index>(std::exchange(seen_from[other], node) == node);
    std::size_t kept = 0;
    for (const Index other : std::span(met).first(size)) {
      met[kept] = other;
      kept += static_cast<std::size_t>(other != none);
    }
    rising_order(std::span(met).first(kept), order);
    for (Index& place : order) place = met[place];
    lists.push_back(order);
  };
  return parallel_lists(nodes, 16 * heavy_grain, list, progress);
}

}  // namespace

SparseRows symmetric_rows(const Pattern& pattern, std::span<const double> values, Index size) {
  const auto for_each_entry = [&](const auto& visit) {
    for (Index row = 0; row < size; ++row) {
      for (Index at = pattern.starts[row]; at < pattern.starts[row + 1]; ++at) {
        visit(row, pattern.columns[at], values[at]);
        if (pattern.columns[at] != row) visit(pattern.columns[at], row, values[at]);
      }
    }
  };
  std::vector<std::int64_t> starts(size + 1, 0);
  for_each_entry([&](Index row, Index /*column*/, double /*value*/) { ++starts[row + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (starts.back() > std::numeric_limits<Index>::max())
    fail("The matrix would have over two billion entries on one rank. ", smaller_solve_advice);
  SparseRows result{{{starts.begin(), starts.end()}}};
  assign_large(result.pattern.columns, starts.back());
  assign_large(result.values, starts.back());
  for_each_entry([&](Index row, Index column, double value) {
    result.pattern.columns[starts[row]] = column;
    result.values[starts[row]++] = value;
  });
  return result;
}

Pattern clique_pattern(const Lists& cliques, std::span<const Index> firsts, Index free_size,
                       double bytes_per_entry, double memory, const Progress& progress) {
  const Lists earlier = earlier_neighbours(cliques, count(firsts) - 1, progress.part(0, 0.6));
  const auto size_of = [&](Index node) { return firsts[node + 1] - firsts[node]; };
  // The entries of a node's rows that lie before its own columns.
  std::vector<Index> lengths(earlier.size(), 0);
  parallel_for(earlier.size(), light_grain, [&](Index node, int /*thread*/) {
    for (const Index other : earlier[node]) lengths[node] += size_of(other);
  });
  double entries = 0;
  for (Index node = 0; node < earlier.size(); ++node)
    entries += size_of(node) * (lengths[node] + (size_of(node) + 1) / 2.0);
  constexpr double bytes_per_dof = 200;
  require_memory(entries * bytes_per_entry + bytes_per_dof * firsts.back(), memory,
                 message("The matrix of these ", free_size, " DOFs"), smaller_solve_advice);
  if (entries > std::numeric_limits<Index>::max())
    fail("The matrix would have over two billion entries on one rank. ", smaller_solve_advice);

  Pattern pattern;
  pattern.starts.reserve(firsts.back() + 1);
  for (Index node = 0; node < earlier.size(); ++node) {
    for (Index row = 0; row < size_of(node); ++row)
      pattern.starts.push_back(pattern.starts.back() + lengths[node] + row + 1);
  }
  assign_large(pattern.columns, pattern.starts.back());
  const auto fill = [&](Index node, int /*thread*/) {
    Index* first = pattern.columns.data() + pattern.starts[firsts[node]];
    Index* next = first;
    for (const Index other : size_of(node) > 0 ? earlier[node] : std::span<const Index>()) {
      for (Index dof = firsts[other]; dof < firsts[other + 1]; ++dof) *next++ = dof;
    }
    for (Index row = firsts[node]; row < firsts[node + 1]; ++row) {
      if (row > firsts[node]) next = std::copy_n(first, lengths[node], next);
      for (Index dof = firsts[node]; dof <= row; ++dof) *next++ = dof;
    }
  };
  parallel_for(earlier.size(), light_grain / 4, fill, progress.part(0.6, 1));
  return pattern;
}

void SparseMatrix::set_zero() { assign_large(values_, pattern_->columns.size()); }

void SparseMatrix::add(double factor, const SparseMatrix& other) {
  parallel_for(count(values_), 8 * light_grain,
               [&](Index at, int /*thread*/) { values_[at] += factor * other.values_[at]; });
}

void SparseMatrix::add_rows(const Block& block, const Matrix& entries, std::span<Index> places) {
  const Index* starts = pattern_->starts.data();
  const Index* listed = pattern_->columns.data();
  const Index* dofs = block.rising_dofs.data();
  const Index* order = block.order.data();
  Index known = none;
  for (Index i = 0, end = 0; i < count(block.order); ++i) {
    const Index row = dofs[i];
    if (!block.takes(row)) continue;
    const Index* columns = listed + starts[row];
    const Index length = starts[row + 1] - starts[row];
    // The rows of one entity differ in their last columns alone.
    const bool goes_on = known == row - 1 && known != none && length == starts[row] - starts[known] + 1 &&
                         std::equal(listed + starts[known], columns, columns);
    Index at = goes_on ? length - 1 : 0;
    for (; at + 3 < length; at += 4) {
      // Reading four before writing any spares the processor a wait for each.
      const std::array four{columns[at], columns[at + 1], columns[at + 2], columns[at + 3]};
      for (Index j = 0; j < 4; ++j) places[four[j]] = at + j;
    }
    for (; at < length; ++at) places[columns[at]] = at;
    known = row;
    while (end < count(block.order) && dofs[end] <= row) ++end;
    double* sums = values_.data() + starts[row];
    const double* own = entries[order[i]];
    Index j = 0;
    for (; j + 1 < end; j += 2) {
      const std::array two{places[dofs[j]], places[dofs[j + 1]]};
      const std::array values{own[order[j]], own[order[j + 1]]};
      sums[two[0]] += values[0];
      sums[two[1]] += values[1];
    }
    if (j < end) sums[places[dofs[j]]] += own[order[j]];
  }
}

void SparseMatrix::multiply_up_to(Index last, std::span<const double> x, std::span<double> y) const {
  pattern_->tree.upwards(
      [&](Index /*part*/, Index begin, Index end, int /*thread*/) { multiply(begin, end, x, y); });
  multiply(pattern_->tree.starts.back(), last, x, y);
}

void SparseMatrix::multiply(Index first, Index last, std::span<const double> x, std::span<double> y) const {
  const Index* starts = pattern_->starts.data();
  const Index* columns = pattern_->columns.data();
  const double* values = values_.data();

  for (Index row = first; row < last; ++row) {
    const Index diagonal = starts[row + 1] - 1;
    const double own = x[row];
    double sum = values[diagonal] * own;
    for (Index at = starts[row]; at < diagonal; ++at) {
      const double value = values[at];
      sum += value * x[columns[at]];
      y[columns[at]] += value * own;
    }
    y[row] = sum;
  }
}

std::vector<double> SparseMatrix::free_diagonal() const {
  std::vector<double> diagonal(free_size_);
  for (Index row = 0; row < free_size_; ++row) diagonal[row] = values_[pattern_->starts[row + 1] - 1];
  return diagonal;
}

}  // namespace vem
