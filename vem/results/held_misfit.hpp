#pragma once

#include <vector>
#include "vem/results/cell_residuals.hpp"

namespace vem {

/// For each cell, the energy of the difference between its gradient and that of the temperature given on its
/// faces, along those faces. A cell that is held nearly all round has no jumps to show its error.
std::vector<double> held_misfit(const Discretization& task, const Snapshot& snapshot,
                                const CellResiduals& inside);

}  // namespace vem
