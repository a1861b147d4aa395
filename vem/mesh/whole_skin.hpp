#pragma once

#include <functional>
#include <vector>
#include "vem/mesh/bodies.hpp"
#include "vem/mesh/overlaps.hpp"

namespace vem {

/// The outer faces of all ranks in one place.
struct WholeSkin {
  struct Face {
    int rank = 0;
    Index number = none;
    Index body = none;
    CellName cell;
    Index bend = none;
    /// Those of its flat twin.
    Vec3 normal;
    double area = 0;
    /// That of its cell, if the skin is for all ranks.
    double volume = 0;
  };

  /// Unless it is for all ranks, it is empty on every one but the first. All ranks must make it.
  WholeSkin(const Mesh& mesh, const Bodies& bodies, const std::function<CellName(Index cell)>& name_of,
            bool is_for_all);

  [[nodiscard]] const CurvedSimplex* bend(Index face) const {
    return faces[face].bend == none ? nullptr : &bends[faces[face].bend];
  }

  int dimension;
  double precision;
  /// In the order of the ranks.
  std::vector<Face> faces;
  Lists loops;
  std::vector<Vec3> points;
  /// For each point, its Mesh::vertex_id.
  std::vector<GlobalIndex> ids;
  std::vector<CurvedSimplex> bends;
};

}  // namespace vem
