#pragma once

#include "vem/results/cell_residuals.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Where the error is.
struct ErrorMap {
  ErrorEstimate estimate;
  /// For each face and its two cells, the share of the cell's squared error that shows on the face.
  std::vector<std::array<float, 2>> sides;
  /// For each cell, its share of the solution's energy.
  std::vector<double> energies;
  /// What the shares are of: the energies of the solution and of its error together.
  double total = 0;
};

/// Weighs the residual inside each cell and the jumps between cells. All ranks must call it.
ErrorMap estimate_error(const Discretization& task, const Snapshot& snapshot, const Progress& progress);

}  // namespace vem
