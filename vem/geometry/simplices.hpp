#pragma once

#include <array>

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// A segment, a triangle or a tetrahedron: the first dimension + 1 corners count.
struct Simplex {
  std::array<Vec3, 4> corners;
  double measure = 0;
};

/// Three indices into the points, anticlockwise from outside.
using Triangle = std::array<Index, 3>;

/// Appends the segment that two vertices make, or triangles that tile the polygon of more.
void tile_polygon(std::span<const Vec3> points, std::span<const Index> loop, std::vector<Simplex>& simplices);

/// Appends positively oriented tetrahedra that tile a closed surface's inside, even if it is not star-shaped.
void tile_polyhedron(std::span<const Vec3> points, std::span<const Triangle> surface, double tolerance,
                     std::vector<Simplex>& simplices);

}  // namespace vem
