#pragma once

#include <memory>
#include <string>
#include <vector>
#include "vem/solver/simulation.hpp"

namespace vem {

/// Solves a steady problem, estimates its error and raises orders, until the estimate is below the tolerance
/// or the mesh allows no better. Its arguments must outlive it.
class AdaptiveSolve {
 public:
  AdaptiveSolve(const PlacedProblem& placed, const SolveOptions& options, const Progress& progress);

  /// The last round, with the outputs that the options now ask for.
  Solution describe(double time, const Progress& progress);

 private:
  const Model& model_;
  const SolveOptions& options_;
  std::unique_ptr<Simulation> simulation_;
  ErrorEstimate estimate_;
  std::vector<Round> rounds_;
  double assembly_seconds_ = 0;
  double solve_seconds_ = 0;
};

/// Names the cell with the largest error on any rank. All ranks must call it.
std::string worst_place(const Model& model, const ErrorEstimate& estimate);

}  // namespace vem
