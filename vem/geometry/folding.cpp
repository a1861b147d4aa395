#include "vem/geometry/folding.hpp"

#include <algorithm>

#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

bool passes_through(std::span<const Vec3> points, Index from, Index to, const Triangle& triangle) {
  if (std::any_of(triangle.begin(), triangle.end(),
                  [&](Index corner) { return corner == from || corner == to; }))
    return false;
  const Vec3 normal = normalized(area_vector(points, triangle));
  const Vec3 along = points[to] - points[from];
  const double start = dot(points[from] - points[triangle[0]], normal);
  const double end = start + dot(along, normal);
  // An edge in the triangle's plane crosses it by rounding alone.
  const double margin = 1e-4 * norm(along);
  return std::min(start, end) < -margin && std::max(start, end) > margin &&
         covers(points, triangle, points[from] + start / (start - end) * along, 0);
}

}  // namespace

bool is_folded(std::span<const Vec3> points, std::span<const Triangle> surface) {
  const Vec3& origin = points[surface[0][0]];
  Vec3 middle;
  for (const Triangle& triangle : surface) {
    for (const Index corner : triangle) middle += (points[corner] - origin) / (3.0 * count(surface));
  }
  if (std::all_of(surface.begin(), surface.end(), [&](const Triangle& triangle) {
        return dot(points[triangle[0]] - origin - middle, area_vector(points, triangle)) > 0;
      }))
    return false;
  for (const Triangle& own : surface) {
    for (int i = 0; i < 3; ++i) {
      const Index from = own[i];
      const Index to = own[(i + 1) % 3];
      if (from < to && std::any_of(surface.begin(), surface.end(), [&](const Triangle& other) {
            return passes_through(points, from, to, other);
          }))
        return true;
    }
  }
  return false;
}

}  // namespace vem
