#include "vem/mesh/interior.hpp"

#include <algorithm>

#include "vem/mesh/edges.hpp"

namespace vem {
namespace {

/// Counts entities once each, where some are on several ranks and only one of those may see the boundary.
class Tally {
 public:
  explicit Tally(const Mesh& mesh) : mesh_(mesh) {}

  void add(std::span<const Index> vertices, bool on_boundary) {
    if (std::all_of(vertices.begin(), vertices.end(),
                    [&](Index vertex) { return mesh_.is_shared(vertex); })) {
      keys_.push_back(entity_key(mesh_, vertices));
      on_boundary_.push_back(on_boundary ? 1 : 0);
    } else if (!on_boundary) {
      ++interior_;
    }
  }

  GlobalIndex total() {
    const Matching matching(mesh_.communicator(), keys_);
    matching.combine(on_boundary_, [](int a, int b) { return a | b; });
    const std::vector<int> owners = matching.owners();
    for (std::size_t i = 0; i < keys_.size(); ++i) {
      interior_ += on_boundary_[i] == 0 && owners[i] == mesh_.communicator().rank() ? 1 : 0;
    }
    return mesh_.communicator().sum(interior_);
  }

 private:
  const Mesh& mesh_;
  GlobalIndex interior_ = 0;
  std::vector<Key> keys_;
  std::vector<int> on_boundary_;
};

GlobalIndex count_interior_edges(const Mesh& mesh, std::span<const Index> boundary) {
  const Lists neighbours = higher_neighbours(mesh);
  std::vector<bool> on_boundary(neighbours.values.size(), false);
  for (const Index face : boundary) {
    Index from = mesh.face_vertices[face].back();
    for (const Index to : mesh.face_vertices[face]) {
      const auto row = neighbours[std::min(from, to)];
      on_boundary[&*std::find(row.begin(), row.end(), std::max(from, to)) - neighbours.values.data()] = true;
      from = to;
    }
  }
  Tally edges(mesh);
  std::size_t edge = 0;
  for (Index low = 0; low < mesh.vertex_count(); ++low) {
    for (const Index high : neighbours[low]) edges.add(std::array{low, high}, on_boundary[edge++]);
  }
  return edges.total();
}

}  // namespace

InteriorCounts count_interior(const Mesh& mesh) {
  const Communicator& communicator = mesh.communicator();
  std::vector<Index> boundary;
  std::vector<bool> on_boundary(mesh.vertex_count(), false);
  GlobalIndex inner_sides = static_cast<GlobalIndex>(mesh.cell_faces.values.size());
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    boundary.push_back(face);
    --inner_sides;
    for (const Index vertex : mesh.face_vertices[face]) on_boundary[vertex] = true;
  }
  Tally vertices(mesh);
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    vertices.add(std::array{vertex}, on_boundary[vertex]);

  InteriorCounts counts;
  counts.entities[0] = vertices.total();
  if (mesh.dimension == 3) counts.entities[1] = count_interior_edges(mesh, boundary);
  counts.entities[mesh.dimension - 1] = communicator.sum(inner_sides) / 2;
  counts.entities[mesh.dimension] = communicator.sum<GlobalIndex>(mesh.cell_count());
  return counts;
}

}  // namespace vem
