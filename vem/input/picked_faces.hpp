#pragma once

#include "vem/input/boundary_cells.hpp"
#include "vem/problem/problem.hpp"

namespace vem::pipeline {

// Faces that were selected with the mouse are kept as their shapes, which hold when the mesh is numbered or
// merged anew. The text has any number of blocks: the counts of points and of polygons, three coordinates for
// each point, and for each polygon the count of its corners and their places. All ranks must call these.

/// The shapes of the faces on which the selected cells lie. Of a solid, the outer faces that the eye can see
/// count. Empty if there are none.
std::string describe_picked_faces(const Input& input, const BoundaryCells& boundary, vtkDataObject* selected,
                                  const Vec3& eye);

/// Takes pairs of a name and its shapes, and makes a group of each that the problem asks for. Returns
/// warnings.
std::vector<std::string> add_picked_groups(const Input& input, const BoundaryCells& boundary,
                                           std::span<const std::string> selections, Problem& problem);

}  // namespace vem::pipeline
