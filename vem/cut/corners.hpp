#pragma once

#include "vem/geometry/vec3.hpp"
#include "vem/mesh/loops.hpp"

namespace vem::cutting {

/// For each vertex, whether a graph of edges needs it: it is a junction or a corner, or `kept` says so. The
/// others lie on straight runs between those. Edges may be listed often, and in either direction.
std::vector<bool> find_corners(std::span<const Vec3> points, std::vector<Arrow> edges, double tolerance,
                               std::vector<bool> kept);

}  // namespace vem::cutting
