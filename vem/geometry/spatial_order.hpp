#pragma once

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// The indices of finite points along a Z-shaped curve, so that runs of them lie close together.
std::vector<Index> spatial_order(std::span<const Vec3> points);

}  // namespace vem
