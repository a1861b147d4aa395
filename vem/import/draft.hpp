#pragma once

#include "vem/import/defect.hpp"
#include "vem/mesh/cell_soup.hpp"

namespace vem {

/// A soup on its way to being a mesh.
struct Draft {
  CellSoup soup;
  /// For each cell, the grid's cell that it came from.
  std::vector<Index> origins;
  double precision = 0;
};

/// Removes the cells whose entry is a defect, and records that against their origins.
void remove_defective_cells(Draft& draft, std::span<const Defect> found, std::vector<Defect>& grid_defects);

/// Rebuilds the soup: rewrite(polygon, polygons) appends what replaces each polygon. In 2D these become
/// cells.
void rewrite_polygons(Draft& draft, const std::function<void(Index, Lists&)>& rewrite);

}  // namespace vem
