#pragma once

#include <span>

#include "vem/geometry/half_space.hpp"

namespace vem {

inline constexpr int most_common_sides = 64;

/// The volume that up to `most_common_sides` half-spaces have in common, which must be bounded, with the
/// planes moved by about 1e-9 of `size`. Its time grows with the cube of their number, but it has no
/// branches, and so beats clipping on a few.
double common_volume(std::span<const HalfSpace> sides, double size);

}  // namespace vem
