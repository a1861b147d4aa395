#pragma once

#include <vector>
#include "vem/geometry/motion.hpp"
#include "vem/problem/bridges.hpp"

namespace vem {

/// The skin with the first side of each Periodic row laid on its second.
struct FoldedSkin {
  /// Appends the bridges of those rows, between faces that have none yet. All ranks must make it.
  FoldedSkin(const Model& model, const WholeSkin& whole, const Faceting& faceting,
             std::vector<Bridge>& bridges);

  /// Null for a face that has stayed.
  [[nodiscard]] const Motion* motion_of(Index face) const {
    return places[face] == none ? nullptr : &motions[places[face]];
  }

  WholeSkin skin;
  std::vector<Motion> motions;
  /// For each face, its motion or none.
  std::vector<Index> places;
  /// For each row, half the area of the faces on which it holds.
  std::vector<double> asked_areas;
};

}  // namespace vem
