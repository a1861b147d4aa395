#pragma once

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// For each cell of the mesh, whether a cell array that looks like a conductivity tensor is over 50 times as
/// large in one direction as in another. Empty if that is so nowhere.
std::vector<bool> find_anisotropic_cells(const Input& input);

}  // namespace vem::pipeline
