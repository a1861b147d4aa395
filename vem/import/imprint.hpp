#pragma once

#include <optional>
#include <vector>

#include "vem/import/face_cells.hpp"

namespace vem {

/// Cuts the faces of the mesh along the outlines of shells that cover only a part of them, and in 2D the
/// edges at the ends of such lines. Cells and vertices keep their numbers. Returns the grid's cells that have
/// the data of those shells, or nothing if no rank had to cut. Then the caller must join the ranks again.
std::optional<std::vector<Index>> imprint_patches(vtkUnstructuredGrid& grid, const LowerCells& lower,
                                                  Import& import);

}  // namespace vem
