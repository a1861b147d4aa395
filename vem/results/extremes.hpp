#pragma once

#include <span>
#include <vector>

#include "vem/element/dof_map.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Searches the vertices, and the edges, faces and cells that might hold more. `left_out` is by cell, or
/// empty. All ranks must call it.
Extremes find_extremes(const DofMap& dofs, std::span<const double> u, const std::vector<bool>& left_out);

}  // namespace vem
