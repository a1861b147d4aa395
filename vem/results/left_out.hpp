#pragma once

#include "vem/mesh/mesh.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Makes u NaN, and the flux zero, in the solution's left_out_cells.
void blank_left_out_cells(const Mesh& mesh, Solution& solution);

}  // namespace vem
