#include "vem/equation/vertex_extension.hpp"

#include <cmath>
#include <vector>
#include "vem/geometry/principal_axes.hpp"

namespace vem {

CoarseSpace vertex_extension(const DofMap& dofs, std::span<const LinearDof> linear) {
  const Entities& entities = dofs.entities();
  const std::vector<Vec3>& points = dofs.mesh().points;
  std::vector<Index> vertex_dofs;
  std::vector<Index> places(points.size(), none);
  std::vector<Index> owners;
  owners.reserve(dofs.free_size());
  for (Index node = 0; dofs.node_starts()[node] < dofs.free_size(); ++node) {
    const Index entity = dofs.ordered_entities()[node];
    owners.resize(dofs.node_starts()[node + 1], entity);
    if (entity >= count(points)) continue;
    places[entity] = count(vertex_dofs);
    vertex_dofs.push_back(dofs.node_starts()[node]);
  }
  PerThread<LinearFit> fits;
  const auto fill = [&](Index row, std::vector<Index>& columns, std::vector<double>& values, int thread) {
    const auto vertices = entities.vertices(owners[row]);
    const bool is_edge = vertices.size() == 2;
    // The only moment of a triangle is its mean.
    const bool is_mean =
        vertices.size() == 1 || (vertices.size() == 3 && entities.dof_count(owners[row]) == 1);
    LinearFit& fit = fits[thread];
    if (!is_edge && !is_mean) fit.reset(points, vertices);
    const LinearDof& dof = linear[row];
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
      if (places[vertices[i]] == none || std::abs(weight) < negligible) continue;
      columns.push_back(places[vertices[i]]);
      values.push_back(weight);
    }
  };
  // Two vertices are coupled only where they share a cell, so they keep their parts.
  PartTree tree = dofs.tree();
  for (Index& start : tree.starts)
    start = static_cast<Index>(std::lower_bound(vertex_dofs.begin(), vertex_dofs.end(), start) -
                               vertex_dofs.begin());
  return {std::move(vertex_dofs), {parallel_rows(dofs.free_size(), fill), std::move(tree)}};
}

}  // namespace vem
