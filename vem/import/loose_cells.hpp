#pragma once

#include "vem/import/grid.hpp"
#include "vem/import/grid_cells.hpp"

namespace vem {

/// Says how many of a grid's shells and bars lie on no face or edge of the mesh, on any rank, and so play no
/// part. Empty if there are none. `attached` are those known to lie on faces.
std::string describe_loose_cells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
                                 std::span<const FaceCell> attached);

/// Whether a warning is that one, and of bars alone.
bool is_about_loose_bars(const std::string& warning);

}  // namespace vem
