#pragma once

#include <functional>
#include <optional>
#include "vem/geometry/curved_simplex.hpp"

namespace vem {

/// The shares at which a map of a simplex, whose corners are given, comes nearest to a place. Nothing unless
/// they are inside it.
std::optional<Vec3> find_shares(const CurvedSimplex& corners,
                                const std::function<Vec3(const Vec3& shares)>& map, const Vec3& place);

}  // namespace vem
