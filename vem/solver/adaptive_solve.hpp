#pragma once

#include <memory>
#include <string>
#include <vector>
#include "vem/solver/simulation.hpp"

namespace vem {

/// Solves, estimates the error and raises orders, until the estimate is below the tolerance or the mesh
/// allows no better. A heat run is solved whole in each round, and has the same orders at all times. Its
/// arguments must outlive it.
class AdaptiveSolve {
 public:
  AdaptiveSolve(const PlacedProblem& placed, const SolveOptions& options, const Progress& progress);

  /// The last round, with the outputs that the options now ask for.
  Solution describe(double time, const Progress& progress);
  /// Makes the next describe() give the warnings so far again.
  void repeat_warnings();

 private:
  [[nodiscard]] bool is_steady() const { return model_.problem.equation == Equation::poisson; }
  /// Solves for the telling times, records the round, and returns the worst of each cell.
  ErrorMap survey(const Progress& progress);

  const Model& model_;
  const SolveOptions& options_;
  std::unique_ptr<Simulation> simulation_;
  ErrorEstimate estimate_;
  /// Errors count against this energy at least, since that of a body that evens out dies away.
  double least_energy_ = 0;
  std::vector<Round> rounds_;
  /// Of all but the last round's own assembly and solves.
  double assembly_seconds_ = 0;
  double solve_seconds_ = 0;
  int factorizations_ = 0;
  bool has_warned_ = false;
};

/// Names the cell with the largest error on any rank. All ranks must call it.
std::string worst_place(const Model& model, const ErrorEstimate& estimate);

}  // namespace vem
