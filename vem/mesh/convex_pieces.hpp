#pragma once

#include <span>
#include <vector>

#include "vem/geometry/vec3.hpp"
#include "vem/mesh/loops.hpp"

namespace vem {

/// Appends convex polygons that tile a flat region, which may have holes. The region lies to the left of the
/// arrows, seen from the tip of the unit normal. No vertex is added or left out. False if the arrows cross.
bool append_convex_pieces(std::span<const Vec3> points, std::vector<Arrow> outline, const Vec3& normal,
                          double tolerance, Lists& pieces);

}  // namespace vem
