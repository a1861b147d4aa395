#pragma once

#include "vem/base/progress.hpp"
#include "vem/mesh/cell_soup.hpp"

namespace vem {

/// The Voronoi cells of sites inside the unit cube, cut off at its walls.
CellSoup voronoi_cells(std::span<const Vec3> sites, const Progress& progress = {});

}  // namespace vem
