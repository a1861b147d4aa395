#pragma once

#include "vem/import/draft.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

/// Cuts polygons that are not flat into triangles, in a way that depends on their coordinates alone, so that
/// both cells and both ranks agree. Returns whether there were any.
bool split_warped_polygons(Draft& draft, const Sides& sides);

}  // namespace vem
