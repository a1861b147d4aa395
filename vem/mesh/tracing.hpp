#pragma once

#include <array>
#include <span>
#include <vector>
#include "vem/mesh/mesh.hpp"

namespace vem {

/// A point, or a quadrature point of a segment, as one rank's cell has it.
struct TracedPoint {
  Index segment = none;
  Index cell = none;
  Vec3 point;
  /// The length that it stands for, or 1 for a point.
  double weight = 0;
  /// The vertex that it is at, twice, or the ends of the edge that its segment runs along. Else none.
  std::array<Index, 2> ends{none, none};
};

/// Follows segments through the mesh, and leaves out what lies outside. One without a length is a point. All
/// ranks must call it with the same segments.
std::vector<TracedPoint> trace_segments(const Mesh& mesh, std::span<const std::array<Vec3, 2>> segments);

}  // namespace vem
