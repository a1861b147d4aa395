#pragma once

#include "vem/mesh/draft.hpp"
#include "vem/mesh/grid.hpp"

namespace vem {

/// Finds the faces that the cells of `lower`, one dimension below the mesh, lie on: by their points where that
/// works, and else by position. Fills face_cells, and point_vertices for points that only these cells use.
void attach_face_cells(const Draft& lower, Import& import);

}  // namespace vem
