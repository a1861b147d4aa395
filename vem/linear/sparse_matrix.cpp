#include "vem/linear/sparse_matrix.hpp"

#include <algorithm>
#include <limits>

#include "vem/base/memory.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

/// For each node, itself and the later ones that share a clique with it, in no order.
Lists later_neighbours(const Lists& cliques, Index nodes, const Progress& progress) {
  const Lists node_cliques = transpose(cliques, nodes);
  PerThread<std::vector<Index>> seen_from(nodes, none);
  const auto list = [&](Index node, Lists& lists, int thread) {
    Index* seen = seen_from[thread].data();
    std::size_t end = lists.values.size();
    std::size_t most = end;
    for (const Index clique : node_cliques[node]) most += cliques[clique].size();
    lists.values.resize(most);
    Index* found = lists.values.data();
    for (const Index clique : node_cliques[node]) {
      // Without a branch, since no processor could predict it.
      for (const Index other : cliques[clique]) {
        found[end] = other;
        end += static_cast<std::size_t>(std::exchange(seen[other], node) != node) &
               static_cast<std::size_t>(other >= node);
      }
    }
    lists.values.resize(end);
    lists.close_list();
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
  const Lists later = later_neighbours(cliques, count(firsts) - 1, progress.part(0, 0.6));
  const auto size_of = [&](Index node) { return firsts[node + 1] - firsts[node]; };
  // The entries of a node's rows that lie before its own columns.
  std::vector<Index> lengths(later.size(), 0);
  for (Index node = 0; node < later.size(); ++node) {
    for (const Index other : later[node]) lengths[other] += size_of(node);
    lengths[node] -= size_of(node);
  }
  double entries = 0;
  for (Index node = 0; node < later.size(); ++node)
    entries += size_of(node) * (lengths[node] + (size_of(node) + 1) / 2.0);
  constexpr double bytes_per_dof = 200;
  require_memory(entries * bytes_per_entry + bytes_per_dof * firsts.back(), memory,
                 message("The matrix of these ", free_size, " DOFs"), smaller_solve_advice);
  if (entries > std::numeric_limits<Index>::max())
    fail("The matrix would have over two billion entries on one rank. ", smaller_solve_advice);

  Pattern pattern;
  pattern.starts.reserve(firsts.back() + 1);
  std::vector<Index> next(later.size());
  for (Index node = 0; node < later.size(); ++node) {
    next[node] = pattern.starts.back();
    for (Index row = 0; row < size_of(node); ++row)
      pattern.starts.push_back(pattern.starts.back() + lengths[node] + row + 1);
  }
  assign_large(pattern.columns, pattern.starts.back());
  Index* columns = pattern.columns.data();
  // This fills each node's first row, in rising order. The others begin with a copy of it.
  for (Index node = 0; node < later.size(); ++node) {
    for (const Index other : later[node]) {
      for (Index dof = firsts[node]; dof < firsts[node + 1] && other != node; ++dof)
        columns[next[other]++] = dof;
    }
    for (Index row = firsts[node]; row < firsts[node + 1]; ++row) {
      Index* own = columns + pattern.starts[row] + lengths[node];
      if (row > firsts[node])
        std::copy_n(columns + pattern.starts[firsts[node]], lengths[node], own - lengths[node]);
      std::iota(own, own + (row - firsts[node] + 1), firsts[node]);
    }
    if (node % (8 * light_grain) == 0) progress.part(0.6, 1).report(static_cast<double>(node) / later.size());
  }
  return pattern;
}

void SparseMatrix::set_zero() { assign_large(values_, pattern_->columns.size()); }

void SparseMatrix::add(double factor, const SparseMatrix& other) {
  for (std::size_t at = 0; at < values_.size(); ++at) values_[at] += factor * other.values_[at];
}

void SparseMatrix::add_row(Index row, std::span<const Index> columns, const double* values,
                           std::span<Index> places) {
  const Index* listed = pattern_->columns.data();
  for (Index at = pattern_->starts[row], end = pattern_->starts[row + 1]; at < end; ++at)
    places[listed[at]] = at;
  double unwanted = 0;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const std::array<double*, 2> targets{&unwanted, values_.data() + places[std::min(columns[j], row)]};
    *targets[columns[j] <= row ? 1 : 0] += values[j];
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
