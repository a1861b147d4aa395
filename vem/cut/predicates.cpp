#include "vem/cut/predicates.hpp"

// CGAL's own number types settle the rare close calls, so nothing needs to be linked.
#define CGAL_DISABLE_GMP 1
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <algorithm>
#include <utility>

namespace vem::cutting {

using ExactKernel = CGAL::Exact_predicates_inexact_constructions_kernel;

int side_of_plane(const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
  const auto point = [](const Vec3& p) { return ExactKernel::Point_3(p.x, p.y, p.z); };
  return CGAL::orientation(point(a), point(b), point(c), point(d));
}

bool segment_meets_triangle(const Vec3& from, const Vec3& to, const std::array<Vec3, 3>& triangle) {
  const auto& [a, b, c] = triangle;
  if (side_of_plane(a, b, c, from) == side_of_plane(a, b, c, to)) return false;
  const auto [low, high] = std::minmax(
      {side_of_plane(from, to, a, b), side_of_plane(from, to, b, c), side_of_plane(from, to, c, a)});
  return low >= 0 || high <= 0;
}

PlaneView::PlaneView(const Vec3& normal) {
  int axis = std::abs(normal.x) > std::abs(normal.y) ? 0 : 1;
  if (std::abs(normal.z) > std::abs(normal[axis])) axis = 2;
  across_ = (axis + 1) % 3;
  up_ = (axis + 2) % 3;
  if (normal[axis] < 0) std::swap(across_, up_);
}

int PlaneView::turn(const Vec3& a, const Vec3& b, const Vec3& c) const {
  const auto point = [&](const Vec3& p) { return ExactKernel::Point_2(p[across_], p[up_]); };
  return CGAL::orientation(point(a), point(b), point(c));
}

int PlaneView::winding(const Vec3& a, const Vec3& b, const Vec3& point) const {
  const bool rises = b[up_] > point[up_];
  if ((a[up_] > point[up_]) == rises) return 0;
  const int sign = rises ? 1 : -1;
  return turn(a, b, point) == sign ? sign : 0;
}

}  // namespace vem::cutting
