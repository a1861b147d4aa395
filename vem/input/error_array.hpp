#pragma once

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// The size of a cell array's value in each cell of the mesh, or nothing if no array is named.
std::optional<std::vector<double>> read_error_array(const Input& input, const std::string& name);

}  // namespace vem::pipeline
