#pragma once

#include <string>
#include "vem/input/boundary_cells.hpp"
#include "vem/mesh/smooth_patch.hpp"

namespace vem::pipeline {

/// What a click means: a whole CAD face or smooth patch, or else a part. The box is round the cell that was
/// clicked.
///
/// The answer has two lines. The first is the name of the place, and is empty for a patch without one. The
/// second is the text of its Shapes. The answer is empty if nothing is hit. All ranks must call it, and the
/// first gets the answer.
std::string describe_clicked_place(const Input& input, const BoundaryCells& boundary, const Sight& sight,
                                   const Box& box, bool of_faces);

}  // namespace vem::pipeline
