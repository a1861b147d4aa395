#include "vem/linear/coarse_space.hpp"

#include "vem/geometry/principal_axes.hpp"

namespace vem {

CoarseSpace::CoarseSpace(const DofMap& dofs, std::span<const LinearDof> linear) {
  const Entities& entities = dofs.entities();
  const std::vector<Vec3>& points = dofs.mesh().points;
  auto& [pattern, values] = extension_;
  LinearFit fit;
  for (const Index entity : dofs.ordered_entities()) {
    if (!dofs.is_free(entity) || entities.dimension(entity) == 0) break;
    const auto vertices = entities.vertices(entity);
    const bool is_edge = vertices.size() == 2;
    // The only moment of a triangle is its mean.
    const bool is_mean = vertices.size() == 3 && entities.dof_count(entity) == 1;
    if (!is_edge && !is_mean) fit.reset(points, vertices);
    for (const LinearDof& dof : linear.subspan(dofs.first(entity), entities.dof_count(entity))) {
      for (Index i = 0; i < count(vertices); ++i) {
        double weight = dof.one / count(vertices);
        if (is_edge) {
          const Vec3 along = points[vertices[i]] - points[vertices[1 - i]];
          weight = dot(dof.position - points[vertices[1 - i]], along) / squared_norm(along);
        } else if (!is_mean) {
          weight += dot(fit.slope(i), dof.position - dof.one * fit.centre());
        }
        // Higher moments of a linear function vanish but for rounding.
        constexpr double negligible = 1e-10;
        if (!dofs.is_free(vertices[i]) || std::abs(weight) < negligible) continue;
        pattern.columns.push_back(dofs.first(vertices[i]));
        values.push_back(weight);
      }
      pattern.starts.push_back(count(values));
    }
  }
  for (Index& column : pattern.columns) column -= first_vertex();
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
