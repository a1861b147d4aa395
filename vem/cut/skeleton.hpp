#pragma once

#include "vem/cut/facets.hpp"

namespace vem::cutting {

/// The input without its inner cells: facets fused into flat walls, and a room for each connected region.
struct Skeleton {
  /// A wall's origin is its own number, and a room's its region.
  Complex complex;
  /// For each wall.
  std::vector<Facets::Label> labels;
  Lists wall_facets;
  /// For each point, the input's vertex.
  std::vector<Index> vertex_origins;
};

/// Without rooms.
Skeleton fuse_facets(const Facets& facets);

/// Throws if the walls do not close.
void add_rooms(const Facets& facets, Skeleton& skeleton);

}  // namespace vem::cutting
