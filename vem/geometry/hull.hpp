#pragma once

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// The outward faces of the convex hull, coplanar ones joined. Empty if the points span no volume.
Lists convex_hull(std::span<const Vec3> points);

struct Delaunay {
  /// Simplices or, where more points lie on one sphere and `simplices_only` is off, larger convex cells.
  Lists cells;
  /// The centre of each cell's sphere, if `simplices_only` is off.
  std::vector<Vec3> centres;
};

/// In 2D, z is ignored.
Delaunay delaunay(std::span<const Vec3> points, int dimension, bool simplices_only);

/// Puts the corners of a convex polygon in anticlockwise order about `normal`.
void sort_around(std::span<const Vec3> points, std::span<Index> corners, const Vec3& normal);

}  // namespace vem
