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

Index cell_of_clique(const DofMap& dofs, Index clique) {
  const Mesh& mesh = dofs.mesh();
  const Index coupling = clique - mesh.cell_count();
  const Index joint = coupling - mesh.couplings.size();
  if (coupling < 0) return dofs.ordered_cells()[clique];
  return joint < 0 ? mesh.cell_at(mesh.couplings[coupling][0]) : mesh.joint_cells[joint];
}

/// For each face, the cells that ties lead to.
Lists cells_across_ties(const Mesh& mesh) {
  std::vector<Index> faces;
  for (const auto& [front, back] : mesh.ties) {
    const bool is_here = back != none && !mesh.is_visitor(back) && mesh.cell_at(front) != mesh.cell_at(back);
    faces.insert(faces.end(), {is_here ? front : none, is_here ? back : none});
  }
  Lists cells = group_by(faces, mesh.face_count());
  for (Index& side : cells.values) side = mesh.cell_at(faces[side ^ 1]);
  return cells;
}

/// A cut costs the DOFs on its faces, and cells may share several.
Graph graph_of_cells(const Mesh& mesh) {
  Graph graph;
  std::vector<Index>& others = graph.neighbours.values;
  const auto add_arc = [&](Index other, Index weight) {
    const auto arc =
        std::find(others.begin() + graph.neighbours.offsets.back(), others.end(), other) - others.begin();
    if (arc == count(others)) {
      others.push_back(other);
      graph.arc_weights.push_back(0);
    }
    graph.arc_weights[arc] += weight;
  };
  const Lists tied = cells_across_ties(mesh);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    for (const Index face : mesh.cell_faces[cell]) {
      if (const Index other = cell_beyond(mesh, cell, face); other != none)
        add_arc(other, count(mesh.face_vertices[face]) - 1);
      for (const Index other : tied[face]) add_arc(other, 1);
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
    const Index part = parts[cell_of_clique(dofs, clique)];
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
