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
  /// These two are filled if cells may be split. For each cell, the mean of ∇w ∇wᵀ, where w is the part of u
  /// of the highest degree. It is large along the directions in which the cell is too wide.
  std::vector<std::array<Vec3, 3>> ripples;
  std::vector<double> conductivities;
  /// For each cell, the square of the ripple in u that a unit of error energy makes in it.
  std::vector<double> resistances;
};

/// What turns each kind of evidence into the error's energy. `./run bench weights` fits them to true errors.
struct EstimatorWeights {
  /// Of jumps in the heat flux, in 2D and in 3D. They are divided by the order.
  std::array<double, 2> normal{0.78, 1.3};
  /// Of jumps in the gradient along faces.
  double tangential = 0.2;
  /// Of the residual in cells, at orders 1, 2 and above.
  std::array<double, 3> residual{1.05, 0.14, 0.45};
  /// Of the misfit to given temperatures, which is a floor and not a term. A gradient errs most on the rim of
  /// its cell.
  double held = 0.5;
};

/// Weighs the residual inside each cell and the jumps between cells. All ranks must call it.
ErrorMap estimate_error(const Discretization& task, const Snapshot& snapshot, const Progress& progress,
                        const EstimatorWeights& weights = {});

}  // namespace vem
