#pragma once

#include <array>

#include "vem/geometry/vec3.hpp"

// Signs that are exact for the coordinates as stored.
namespace vem::cutting {

/// 1 if d lies on the side from which a, b, c turn anticlockwise, -1 on the other, and 0 in their plane.
int side_of_plane(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d);

/// Whether a segment passes through a triangle or touches it, other than by lying in its plane.
bool segment_meets_triangle(const Vec3& from, const Vec3& to, const std::array<Vec3, 3>& triangle);

/// A plane seen from its front, along the axis nearest to its normal. Dropping a coordinate rounds nothing.
class PlaneView {
 public:
  explicit PlaneView(const Vec3& normal);

  /// 1 if a, b, c turn anticlockwise, -1 if clockwise, and 0 on a line.
  [[nodiscard]] int turn(const Vec3& a, const Vec3& b, const Vec3& c) const;
  /// What the edge from a to b adds to the number of times that a loop winds round a point.
  [[nodiscard]] int winding(const Vec3& a, const Vec3& b, const Vec3& point) const;

 private:
  int across_;
  int up_;
};

}  // namespace vem::cutting
