#include "vem/input/node_sets.hpp"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>

#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/import/grid_cells.hpp"
#include "vem/import/sharing.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"

namespace vem::pipeline {
namespace {

/// A point of a node set.
struct Node {
  Vec3 place;
  /// Negative if the input has no global ids.
  GlobalIndex id;
  int key;
  /// None unless the node set uses a point of this rank's mesh.
  Index vertex;
};

std::vector<Node> list_nodes(const Input& input, std::span<const GlobalIndex> ids) {
  vtkDataArray* keys = input.grid->GetCellData()->GetArray(cell_keys_array);
  std::vector<Node> nodes;
  vtkNew<vtkIdList> points;
  for (Index cell = 0; cell < count(input.cell_dimensions); ++cell) {
    if (input.cell_dimensions[cell] != 0 || key_at(keys, cell) == none) continue;
    input.grid->GetCellPoints(cell, points);
    for (const vtkIdType point : *points) {
      if (point < 0 || point >= count(input.point_vertices)) continue;
      const double* x = input.grid->GetPoint(point);
      if (!std::isfinite(x[0] + x[1] + x[2])) continue;
      nodes.push_back({{x[0], x[1], x[2]},
                       ids.empty() ? none : ids[point],
                       key_at(keys, cell),
                       input.point_vertices[point]});
    }
  }
  return nodes;
}

void add_nodes_of_other_ranks(const Mesh& mesh, std::vector<Node>& nodes) {
  const Neighbourhood neighbourhood(mesh);
  std::vector<std::vector<Node>> outgoing(mesh.communicator().size());
  for (const Node& node : nodes) {
    neighbourhood.for_each_rank(Box{node.place, node.place}.grown(mesh.precision), [&](int rank) {
      outgoing[rank].push_back({node.place, node.id, node.key, none});
    });
  }
  for (const std::vector<Node>& parcel : mesh.communicator().exchange(outgoing))
    nodes.insert(nodes.end(), parcel.begin(), parcel.end());
}

/// The keys of the nodes at each vertex that has some. Only those on outer faces are searched for.
std::map<Index, std::set<int>> locate(const Input& input, std::span<const GlobalIndex> ids,
                                      const std::vector<Node>& nodes) {
  const Mesh& mesh = input.mesh;
  std::vector<Index> vertices;
  std::vector<Box> boxes;
  std::vector<bool> is_listed(mesh.vertex_count(), false);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    const double margin = tolerance(bounds(mesh.points, mesh.face_vertices[face]).diagonal(), mesh.precision);
    for (const Index vertex : mesh.face_vertices[face]) {
      if (is_listed[vertex]) continue;
      is_listed[vertex] = true;
      vertices.push_back(vertex);
      boxes.push_back(Box{mesh.points[vertex], mesh.points[vertex]}.grown(margin));
    }
  }
  const BoxTree tree(boxes);
  std::map<Index, std::set<int>> keys;
  std::vector<Index> found;
  for (const Node& node : nodes) {
    found.clear();
    if (node.vertex != none) {
      found.push_back(node.vertex);
    } else {
      tree.search({node.place, node.place}, [&](Index i) { found.push_back(vertices[i]); });
    }
    // Ids tell the two sides of a crack apart.
    const auto has_its_id = [&](Index vertex) {
      return node.id >= 0 && !ids.empty() && ids[input.point_origins[vertex].from] == node.id;
    };
    const bool is_identified = std::any_of(found.begin(), found.end(), has_its_id);
    for (const Index vertex : found) {
      if (!is_identified || has_its_id(vertex)) keys[vertex].insert(node.key);
    }
  }
  return keys;
}

}  // namespace

void mark_node_sets(Input& input) {
  const Communicator& communicator = input.mesh.communicator();
  vtkUnstructuredGrid& grid = *input.grid;
  GroupTable table({grid.GetFieldData()}, communicator);
  if (table.entries().empty()) return;
  const std::vector<GlobalIndex> ids =
      grid.GetPointData()->GetGlobalIds() == nullptr ? std::vector<GlobalIndex>() : read_global_ids(grid);
  std::vector<Node> nodes = list_nodes(input, ids);
  const vtkSmartPointer<vtkDataArray> old_keys = grid.GetPointData()->GetArray(point_keys_array);
  if (!communicator.any(!nodes.empty() || old_keys != nullptr)) return;
  if (communicator.distributed()) add_nodes_of_other_ranks(input.mesh, nodes);
  std::map<Index, std::set<int>> vertex_keys = locate(input, ids, nodes);
  // Welded points pool the node sets that they were in.
  for (Index point = 0; old_keys != nullptr && point < count(input.point_vertices); ++point) {
    if (input.point_vertices[point] != none && key_at(old_keys, point) != none)
      vertex_keys[input.point_vertices[point]].insert(key_at(old_keys, point));
  }

  std::map<std::set<int>, Index> places;
  std::vector<Names> sets;
  std::vector<Index> vertex_sets(input.mesh.vertex_count(), none);
  for (const auto& [vertex, own] : vertex_keys) {
    const auto [place, is_new] = places.try_emplace(own, count(sets));
    vertex_sets[vertex] = place->second;
    if (!is_new) continue;
    sets.emplace_back();
    for (const int key : own) sets.back().insert(table.names_of(key).begin(), table.names_of(key).end());
  }
  const std::vector<int> set_keys = table.add(sets, communicator);
  const auto keys = add_array<vtkIntArray>(*grid.GetPointData(), point_keys_array, grid.GetNumberOfPoints());
  std::transform(input.point_vertices.begin(), input.point_vertices.end(), keys.begin(), [&](Index vertex) {
    return vertex == none || vertex_sets[vertex] == none ? none : set_keys[vertex_sets[vertex]];
  });
  table.write(*grid.GetFieldData());
}

}  // namespace vem::pipeline
