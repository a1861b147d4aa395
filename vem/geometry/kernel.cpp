#include "vem/geometry/kernel.hpp"

#include "vem/geometry/convex_polyhedron.hpp"
#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

double extent(std::span<const Vec3> corners) {
  Box box;
  for (const Vec3& corner : corners) box.add(corner);
  return box.diagonal();
}

}  // namespace

double polygon_kernel_ratio(std::span<const Vec3> points, std::span<const Index> loop, double tolerance) {
  if (loop.size() == 3 || is_convex(points, loop, tolerance)) return 1;
  const Vec3 area = area_vector(points, loop);
  const Vec3 normal = normalized(area);
  const double reach = bounds(points, loop).diagonal();
  const Vec3 u = reach * perpendicular(normal);
  const Vec3 v = cross(normal, u);
  thread_local std::vector<Vec3> kernel;
  kernel = {u + v, v - u, -u - v, u - v};

  const auto at = [&](std::size_t i) { return points[loop[i % loop.size()]] - points[loop[0]]; };
  const auto straight = [&](std::size_t i) {
    return is_straight(at(i + loop.size() - 1), at(i), at(i + 1), tolerance);
  };
  // A run of collinear edges clips once, as the direction of a short edge is mostly rounding.
  for (std::size_t from = 0; from < loop.size(); ++from) {
    if (straight(from)) continue;
    std::size_t to = from + 1;
    while (straight(to)) ++to;
    clip_polygon(kernel, HalfSpace::through(at(from), normalized(cross(at(to) - at(from), normal))));
    if (kernel.empty()) return 0;
  }
  const double measure = norm(area_vector(kernel));
  return measure > tolerance * extent(kernel) ? std::min(1.0, measure / norm(area)) : 0;
}

Kernel polyhedron_kernel(const Box& box, std::span<const HalfSpace> sides, double tolerance) {
  // Far below the tolerance, yet enough to pass over a plane that has already cut.
  const double slack = 1e-3 * tolerance;
  thread_local ConvexPolyhedron scratch;
  ConvexPolyhedron& kernel = scratch;
  kernel.reset(box);
  for (const HalfSpace& side : sides) {
    kernel.clip(side, slack);
    if (kernel.empty()) return {};
  }
  const double volume = kernel.volume();
  const double width = extent(kernel.corners());
  if (volume <= tolerance * width * width || width <= tolerance) return {};
  return {volume, kernel.middle()};
}

}  // namespace vem
