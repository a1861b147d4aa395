#pragma once

#include "filters/input/input.hpp"

namespace vem::filters {

/// The size of a cell array's value in each cell of the mesh, or nothing if no array is named.
std::optional<std::vector<double>> read_error_array(const Input& input, const std::string& name);

}  // namespace vem::filters
