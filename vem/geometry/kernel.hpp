#pragma once

#include "vem/geometry/box.hpp"
#include "vem/geometry/half_space.hpp"

namespace vem {

/// The points from which a whole cell can be seen. A kernel thinner than the tolerance has no measure.
struct Kernel {
  double measure = 0;
  Vec3 inner_point;
};

/// The area of a polygon's kernel over its own: exactly 1 if it is convex, 0 if it is not star-shaped.
double polygon_kernel_ratio(std::span<const Vec3> points, std::span<const Index> loop, double tolerance);

/// The kernel of the polyhedron in `box` whose faces bound `sides`.
Kernel polyhedron_kernel(const Box& box, std::span<const HalfSpace> sides, double tolerance);

}  // namespace vem
