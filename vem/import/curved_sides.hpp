#pragma once

#include <vector>

#include "vem/import/grid_cells.hpp"
#include "vem/mesh/bend_table.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

/// What a grid says of curved edges and faces.
struct CurvedSides {
  /// On the grid's points. A quadrilateral gives the triangles on both of its diagonals.
  std::vector<BentSide> sides;
  /// The grid's cells that their nodes turn inside out, in order. Triangles and tetrahedra are judged later.
  std::vector<Index> folded_cells;
  /// Whether some cell is of a curved type whose shape VTK does not know.
  bool has_unknown_shapes = false;
};

/// From the quadratic, Lagrange and Bézier cells of the draft's dimension.
CurvedSides read_curved_sides(vtkUnstructuredGrid& grid, const GridSurvey& survey, const Draft& draft);

/// For each polygon of the soup, whether it is curved and has over three corners. `welds` may be empty.
std::vector<char> find_bent_polygons(const Draft& draft, const CurvedSides& curved,
                                     std::span<const Index> welds);

/// Removes the pairs of flush sides from every interface that has a curved edge, which dividing them would
/// lose.
void spare_curved_interfaces(const Draft& draft, const Sides& sides, const CurvedSides& curved,
                             std::span<const Index> welds, std::vector<std::array<Index, 2>>& pairs);

}  // namespace vem
