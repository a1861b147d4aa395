#pragma once

#include "vem/import/draft.hpp"
#include "vem/import/grid.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

/// Makes pairs of flush, overlapping sides conform: hanging nodes join the edges they lie on, and faces are
/// cut into the parts they share. What is left round a hole is cut into convex faces. Where edges cross, a
/// point is appended to the soup, and its origin to `added`.
void conform(Draft& draft, const Sides& sides, std::span<const std::array<Index, 2>> pairs,
             std::vector<PointOrigin>& added);

}  // namespace vem
