#pragma once

#include "vem/import/curved_sides.hpp"
#include "vem/import/grid.hpp"

namespace vem {

/// Bends the faces of the imported mesh, and warns of the cells that must stay straight. All ranks must call
/// it.
void lay_bends(vtkUnstructuredGrid& grid, const CurvedSides& curved, bool has_divided_faces, Import& import);

}  // namespace vem
