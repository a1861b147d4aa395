#pragma once

#include "vem/import/draft.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

/// Turns the cells of a 2D soup the same way as their neighbours: in a plane, anticlockwise about the axis
/// nearest to its normal; on a surface, like most of them. Returns whether any was turned.
bool wind_polygons_alike(CellSoup& soup, const Sides& sides);

/// Marks every copy of a cell but the first.
std::vector<Defect> find_duplicates(const CellSoup& soup, const Sides& sides);

/// Marks cells that share a face with two others, or lie on the same side of it as their neighbour.
std::vector<Defect> find_clashes(const CellSoup& soup, const Sides& sides);

}  // namespace vem
