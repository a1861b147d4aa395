#include "vem/linear/ordering.hpp"

#include <algorithm>
#include <bit>

#include "vem/base/abandonable.hpp"
#include "vem/mesh/partition.hpp"

namespace vem {

std::vector<Index> dissection_order(const DofMap& dofs, const Progress& progress) {
  const Mesh& mesh = dofs.mesh();
  const Entities& entities = dofs.entities();
  Graph graph{cell_neighbours(mesh)};
  // A cut costs the DOFs on its faces, and cells may share several.
  graph.arc_weights.assign(graph.neighbours.values.size(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto others = graph.neighbours[cell];
    for (const Index face : mesh.cell_faces[cell]) {
      const auto other = std::find(others.begin(), others.end(), mesh.neighbour(cell, face));
      if (other != others.end())
        graph.arc_weights[&*other - graph.neighbours.values.data()] += count(mesh.face_vertices[face]) - 1;
    }
  }
  constexpr Index dofs_per_leaf = 24;
  const auto leaves =
      std::bit_floor<unsigned>(std::clamp(dofs.free_size() / dofs_per_leaf, 1, mesh.cell_count()));
  const std::vector<Index> parts = compute_abandonable(progress, [cells = std::move(graph), leaves] {
    return partition(cells, static_cast<Index>(leaves), Partitioner::recursive, 0);
  });

  // An entity goes with the smallest subtree that holds all its cells, and a subtree after its two halves.
  std::vector<Index> some_part(entities.size(), none);
  std::vector<unsigned> differing_bits(entities.size(), 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index entity : entities.of_cells()[cell]) {
      if (some_part[entity] == none) some_part[entity] = parts[cell];
      differing_bits[entity] |= some_part[entity] ^ parts[cell];
    }
  }
  std::vector<std::array<Index, 5>> ranks;
  for (const Index entity : dofs.ordered_entities()) {
    if (!dofs.is_free(entity)) break;
    const auto height = static_cast<Index>(std::bit_width(differing_bits[entity]));
    const Index lateness = height == 0 ? -entities.dimension(entity) : 0;
    ranks.push_back({some_part[entity] | ((1 << height) - 1), height, lateness, some_part[entity], entity});
  }
  std::sort(ranks.begin(), ranks.end());
  std::vector<Index> order;
  order.reserve(dofs.free_size());
  for (const auto& rank : ranks) {
    for (int i = 0; i < entities.dof_count(rank.back()); ++i) order.push_back(dofs.first(rank.back()) + i);
  }
  return order;
}

}  // namespace vem
