#pragma once

#include <array>
#include <functional>
#include <vector>

#include "vem/mesh/bodies.hpp"

namespace vem {

/// How messages know a cell, on any rank.
struct CellName {
  Index part = none;
  Index number = none;
};

struct CellOverlap {
  std::array<CellName, 2> cells;
  Vec3 place;
};

/// One place for each pair of parts whose cells take up the same space. Overlaps under about a hundredth of a
/// cell are passed over. Between bodies or parts the search is complete, and within one it takes samples. All
/// ranks must call it, and get the same.
std::vector<CellOverlap> find_overlaps(const Mesh& mesh, const Bodies& bodies,
                                       const std::function<CellName(Index cell)>& name_of);

}  // namespace vem
