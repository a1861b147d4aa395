#pragma once

#include <array>
#include <span>
#include <vector>
#include "vem/geometry/motion.hpp"
#include "vem/mesh/whole_skin.hpp"

namespace vem {

/// Two sets of outer faces, and the motion that lays the first on the second.
struct Period {
  /// The first has the lower x, then y, then z.
  std::array<std::vector<Index>, 2> sides;
  Motion motion;
};

/// Sorts faces into the two sides of a translation or a rotation, or into up to three pairs of opposite
/// planes. Empty if they are neither. `sags` are those of Faceting.
std::vector<Period> find_periods(const WholeSkin& skin, std::span<const double> sags,
                                 std::span<const Index> faces);

/// Moves faces, which get points of their own.
void move_faces(std::span<const Index> faces, const Motion& motion, WholeSkin& skin);

}  // namespace vem
