#include "vem/equation/ordering.hpp"

#include <algorithm>
#include <bit>

#include "vem/base/abandonable.hpp"
#include "vem/mesh/partition.hpp"

namespace vem {

namespace {

/// The cell behind a face or across its coupling, or none.
Index cell_beyond(const Mesh& mesh, Index cell, Index face) {
  if (mesh.coupling_of(face) == none) return mesh.neighbour(cell, face);
  const auto faces = mesh.couplings[mesh.coupling_of(face)];
  const Index other = mesh.face_cells[faces[faces[0] == face ? 1 : 0]][0];
  return other == cell ? none : other;
}

/// A cut costs the DOFs on its faces, and cells may share several.
Graph graph_of_cells(const Mesh& mesh) {
  Graph graph;
  std::vector<Index>& others = graph.neighbours.values;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index face : mesh.cell_faces[cell]) {
      const Index other = cell_beyond(mesh, cell, face);
      if (other == none) continue;
      const auto arc =
          std::find(others.begin() + graph.neighbours.offsets.back(), others.end(), other) - others.begin();
      if (arc == count(others)) {
        others.push_back(other);
        graph.arc_weights.push_back(0);
      }
      graph.arc_weights[arc] += count(mesh.face_vertices[face]) - 1;
    }
    graph.neighbours.close_list();
  }
  return graph;
}

}  // namespace

std::vector<Index> dissection_order(const DofMap& dofs, const Progress& progress) {
  const Mesh& mesh = dofs.mesh();
  const Entities& entities = dofs.entities();
  constexpr Index dofs_per_leaf = 24;
  const auto leaves =
      std::bit_floor<unsigned>(std::clamp(dofs.free_size() / dofs_per_leaf, 1, mesh.cell_count()));
  const std::vector<Index> parts = compute_abandonable(progress, [cells = graph_of_cells(mesh), leaves] {
    return partition(cells, static_cast<Index>(leaves), Partitioner::recursive, 0);
  });

  // An entity goes with the smallest subtree that holds all its cells, and a subtree after its two halves.
  std::vector<Index> some_part(entities.size(), none);
  std::vector<unsigned> differing_bits(entities.size(), 0);
  for (Index clique = 0; clique < dofs.cell_nodes().size(); ++clique) {
    const Index coupling = clique - mesh.cell_count();
    const Index part =
        parts[coupling < 0 ? dofs.ordered_cells()[clique] : mesh.cell_at(mesh.couplings[coupling][0])];
    for (const Index node : dofs.cell_nodes()[clique]) {
      const Index entity = dofs.ordered_entities()[node];
      if (some_part[entity] == none) some_part[entity] = part;
      differing_bits[entity] |= some_part[entity] ^ part;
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
