#pragma once

#include "filters/input/boundary_cells.hpp"

namespace vem::filters {

/// For each cell of the mesh, a number for its values in the named cell arrays and in "BlockId".
std::vector<Index> number_regions(const Input& input, const std::vector<std::string>& names);

/// For each face, a number for the tags of the cells on it, or none. Tags are the named arrays, and all
/// others that hold only whole numbers or text on the boundary cells.
std::vector<Index> number_face_tags(const BoundaryCells& boundary, const std::vector<std::string>& names);

}  // namespace vem::filters
