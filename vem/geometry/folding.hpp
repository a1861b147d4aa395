#pragma once

#include "vem/geometry/simplices.hpp"

namespace vem {

/// Whether an edge of a closed surface, whose triangles face outwards, passes through one of them.
bool is_folded(std::span<const Vec3> points, std::span<const Triangle> surface);

}  // namespace vem
