#pragma once

#include "vem/input/boundary_cells.hpp"

namespace vem::pipeline {

/// Conditions for a table's Where, one on each line, from the input's names and tags: for a row of boundary
/// conditions, or else of materials. All ranks must call it.
std::string list_places(const Input& input, const BoundaryCells& boundary, bool of_faces);

}  // namespace vem::pipeline
