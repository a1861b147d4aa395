#pragma once

#include "vem/input/boundary_cells.hpp"
#include "vem/problem/problem.hpp"

namespace vem::pipeline {

// Selections of faces, as the texts of Shapes. All ranks must call these.

/// The shapes of the faces on which the selected cells lie. Of a solid, the outer faces that the eye can see
/// count. Empty if there are none.
std::string describe_picked_faces(const Input& input, const BoundaryCells& boundary, vtkDataObject* selected,
                                  const Vec3& eye);

/// Takes pairs of a name and its shapes, and makes a group of each that the problem asks for. Returns
/// warnings.
std::vector<std::string> add_picked_groups(const Input& input, const BoundaryCells& boundary,
                                           std::span<const std::string> selections, Problem& problem);

}  // namespace vem::pipeline
