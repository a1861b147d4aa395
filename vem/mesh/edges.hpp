#pragma once

#include "vem/base/matching.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// The edges of a mesh. In 2D, edge i is face i.
struct Edges {
  /// The end with the lower Mesh::vertex_id comes first, so that all ranks agree on the direction.
  std::vector<std::array<Index, 2>> ends;
  /// In 3D, edge i of a face runs between its vertex i and the next. In 2D, a face has the one edge.
  Lists face_edges;
};

Edges find_edges(const Mesh& mesh);

/// For each vertex, the higher-numbered ones that an edge joins it to. Cheaper than find_edges.
Lists higher_neighbours(const Mesh& mesh);

/// Names a vertex, an edge or a face by its vertices in any order, in the same way on every rank.
Key entity_key(const Mesh& mesh, std::span<const Index> vertices);

}  // namespace vem
