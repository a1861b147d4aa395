#pragma once

#include "vem/input/boundary_cells.hpp"

namespace vem::pipeline {

/// The cell arrays that have few values in large patches, those with the shortest borders first.
std::vector<std::string> find_material_arrays(const Input& input);

struct Regions {
  /// For each cell of the mesh. Empty if there is one region.
  std::vector<Index> numbers;
  /// The arrays that they come from.
  std::vector<std::string> names;
};

/// Parts the cells by "BlockId", by their groups, by the `chosen` cell arrays, and by each of the `detected`
/// ones that leaves room to merge.
Regions find_regions(const Input& input, const std::vector<std::string>& chosen,
                     const std::vector<std::string>& detected);

/// For each face, a number for the tags of the cells on it, or none. Tags are the named arrays, and all
/// others that hold only whole numbers, text or a few values on the boundary cells.
std::vector<Index> number_face_tags(const BoundaryCells& boundary, const std::vector<std::string>& names);

/// For each vertex on the boundary, a number for its node sets and its values in the point arrays that look
/// like masks or tags. Empty if there are none.
std::vector<Index> number_vertex_tags(const Input& input);

}  // namespace vem::pipeline
