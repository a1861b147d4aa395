#pragma once

#include <array>

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

// A polygon is a loop of indices into `points`, in any plane. Sums run relative to its first corner, so that
// a small polygon far from the origin keeps its digits.

/// The area times the unit normal about which the loop turns anticlockwise.
inline Vec3 area_vector(std::span<const Vec3> points, std::span<const Index> loop) {
  const Vec3& origin = points[loop[0]];
  Vec3 sum;
  for (std::size_t i = 2; i < loop.size(); ++i)
    sum += cross(points[loop[i - 1]] - origin, points[loop[i]] - origin);
  return 0.5 * sum;
}

Vec3 polygon_centroid(std::span<const Vec3> points, std::span<const Index> loop);

/// The largest distance between two of the vertices.
double diameter(std::span<const Vec3> points, std::span<const Index> vertices);

double distance_to_segment(const Vec3& point, const Vec3& a, const Vec3& b);

/// Whether b lies on the way from a to c.
inline bool is_straight(const Vec3& a, const Vec3& b, const Vec3& c, double tolerance) {
  return dot(b - a, c - b) > 0 &&
         squared_norm(cross(b - a, c - a)) <= tolerance * tolerance * squared_norm(c - a);
}

bool is_flat(std::span<const Vec3> points, std::span<const Index> loop, double tolerance);

/// Whether no corner of a simple polygon turns inwards. Straight corners are allowed.
bool is_convex(std::span<const Vec3> points, std::span<const Index> loop, double tolerance);

/// Whether two sides that are not neighbours cross or touch, seen along the polygon's normal.
bool crosses_itself(std::span<const Vec3> points, std::span<const Index> loop, double tolerance);

/// Whether a point, seen along the normal, is inside the polygon or on its outline.
bool covers(std::span<const Vec3> points, std::span<const Index> loop, const Vec3& point, double tolerance);

/// Appends loop.size() - 2 triangles that tile a simple polygon, convex or not, and turn as it does. They are
/// flat only where the polygon leaves no choice.
void triangulate(std::span<const Vec3> points, std::span<const Index> loop,
                 std::vector<std::array<Index, 3>>& triangles);

}  // namespace vem
