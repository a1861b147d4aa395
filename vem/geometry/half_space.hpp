#pragma once

#include <vector>

#include "vem/geometry/vec3.hpp"

namespace vem {

/// The points x with dot(normal, x) <= offset. The normal has length one.
struct HalfSpace {
  Vec3 normal;
  double offset = 0;

  static HalfSpace through(const Vec3& point, const Vec3& unit_normal) {
    return {unit_normal, dot(unit_normal, point)};
  }
  /// Positive outside.
  [[nodiscard]] double height(const Vec3& point) const { return dot(normal, point) - offset; }
  [[nodiscard]] HalfSpace opposite() const { return {-normal, -offset}; }
};

/// Cuts a convex polygon, given by its corners, down to its part in the half-space.
void clip_polygon(std::vector<Vec3>& corners, const HalfSpace& half_space);

/// The area vector of a polygon given by its corners.
Vec3 area_vector(const std::vector<Vec3>& corners);

}  // namespace vem
