#pragma once

#include "vem/import/draft.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

/// Cuts polygons that are not flat into triangles, alike for both cells and both ranks, avoiding any diagonal
/// that another face of either cell could use too. Returns whether this rank had any.
bool split_warped_polygons(Draft& draft, const Sides& sides, const Communicator& communicator = {});
/// The same, and appends the origins of the cells that every cut leaves folded. Polygons that are marked in
/// `bent` are cut even if their corners lie in a plane.
bool split_warped_polygons(Draft& draft, const Sides& sides, const Communicator& communicator,
                           std::vector<Index>& folded, std::span<const char> bent = {});

}  // namespace vem
