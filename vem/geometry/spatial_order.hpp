#pragma once

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// The indices of finite points along a Z-shaped curve, so that runs of them lie close together.
std::vector<Index> spatial_order(std::span<const Vec3> points);

/// The same within each of the blocks that come of halving the points `depth` times, across their longest
/// side. Block i starts at start_of_block(i).
std::vector<Index> order_in_blocks(std::span<const Vec3> points, int depth);

inline Index start_of_block(Index block, Index points, int depth) {
  return static_cast<Index>(std::int64_t{block} * points >> depth);
}

}  // namespace vem
