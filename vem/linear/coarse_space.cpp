#include "vem/linear/coarse_space.hpp"

namespace vem {

CoarseSpace::CoarseSpace(SparseRows extension) : extension_(std::move(extension)) {
  for (Index& column : extension_.pattern.columns) column -= first_vertex();
}

SparseRows CoarseSpace::coarsen(const SparseMatrix& matrix) const {
  const Pattern& fine = matrix.pattern();
  const Index first = first_vertex();
  const Index size = matrix.free_size() - first;
  // Vertices are coupled just where they share a cell, as they are in the fine matrix.
  Pattern lower{std::vector<Index>(first + 1, 0)};
  for (Index row = first; row < matrix.free_size(); ++row) {
    const auto end = fine.columns.begin() + fine.starts[row + 1];
    lower.columns.insert(lower.columns.end(),
                         std::lower_bound(fine.columns.begin() + fine.starts[row], end, first), end);
    lower.starts.push_back(count(lower.columns));
  }
  SparseRows result = symmetric_rows(lower, std::vector<double>(lower.columns.size(), 0), matrix.free_size());

  const auto for_each_weight = [&](Index dof, const auto& visit) {
    if (dof >= first) return visit(dof - first, 1.0);
    for (Index at = extension_.pattern.starts[dof]; at < extension_.pattern.starts[dof + 1]; ++at)
      visit(extension_.pattern.columns[at], extension_.values[at]);
  };
  // With T the lower triangle of A and half its diagonal, this makes C = Pᵀ T P a row at a time.
  std::vector<Index> entry_dofs;
  for (Index dof = 0; dof < first; ++dof) entry_dofs.resize(extension_.pattern.starts[dof + 1], dof);
  const Lists vertex_entries = group_by(extension_.pattern.columns, size);
  std::vector<double> spread(size, 0);
  const auto add_row = [&](Index row, double weight) {
    for (Index at = fine.starts[row], diagonal = fine.starts[row + 1] - 1; at <= diagonal; ++at) {
      const double value = (at == diagonal ? 0.5 : 1) * weight * matrix.values()[at];
      for_each_weight(fine.columns[at], [&](Index vertex, double share) { spread[vertex] += share * value; });
    }
  };
  const std::vector<Index>& starts = result.pattern.starts;
  const std::vector<Index>& columns = result.pattern.columns;
  for (Index vertex = 0; vertex < size; ++vertex) {
    add_row(first + vertex, 1);
    for (const Index entry : vertex_entries[vertex]) add_row(entry_dofs[entry], extension_.values[entry]);
    for (Index at = starts[first + vertex]; at < starts[first + vertex + 1]; ++at)
      result.values[at] = std::exchange(spread[columns[at] - first], 0);
  }
  // C + Cᵀ. Going down the rows meets the entries of each column in order.
  std::vector<Index> next(starts.begin() + first, starts.end());
  const std::vector<double> half = result.values;
  for (Index at = 0; at < count(columns); ++at) result.values[next[columns[at] - first]++] += half[at];
  return result;
}

void CoarseSpace::restrict(std::span<const double> fine, std::span<double> coarse) const {
  const auto& [pattern, values] = extension_;
  std::copy(fine.begin() + first_vertex(), fine.end(), coarse.begin());
  for (Index dof = 0; dof < pattern.rows(); ++dof) {
    for (Index at = pattern.starts[dof]; at < pattern.starts[dof + 1]; ++at)
      coarse[pattern.columns[at]] += values[at] * fine[dof];
  }
}

void CoarseSpace::extend(std::span<const double> coarse, std::span<double> fine) const {
  const auto& [pattern, values] = extension_;
  for (Index dof = 0; dof < pattern.rows(); ++dof) {
    for (Index at = pattern.starts[dof]; at < pattern.starts[dof + 1]; ++at)
      fine[dof] += values[at] * coarse[pattern.columns[at]];
  }
  for (Index vertex = 0; vertex < count(coarse); ++vertex) fine[first_vertex() + vertex] += coarse[vertex];
}

}  // namespace vem
