#pragma once

#include <optional>
#include <vector>

#include "vem/geometry/vec3.hpp"
#include "vem/mesh/loops.hpp"

// An outline bounds a flat, connected area, which lies to its left. Its first loop is the outer one. The
// others are holes, or slits that are run both ways.
namespace vem::cutting {

/// The outlines of the areas to the left of some arrows. Nothing if the arrows bound none.
std::optional<std::vector<Lists>> trace_outlines(std::span<const Vec3> points, std::vector<Arrow> arrows,
                                                 const Vec3& normal, double tolerance);

std::vector<Arrow> arrows_of_outline(const Lists& outline);
Vec3 outline_vector(std::span<const Vec3> points, const Lists& outline);

/// Whether a point, seen along the normal, lies within an outline.
bool outline_holds(std::span<const Vec3> points, const Lists& outline, const Vec3& normal, const Vec3& point);

/// Appends convex polygons that tile an outline, and have just its vertices. False if there are none.
bool tile_outline(std::span<const Vec3> points, const Lists& outline, const Vec3& normal, double tolerance,
                  Lists& pieces);

}  // namespace vem::cutting
