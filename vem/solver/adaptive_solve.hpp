#pragma once

#include <memory>
#include <string>
#include <vector>
#include "vem/element/element_store.hpp"
#include "vem/solver/refinement.hpp"
#include "vem/solver/simulation.hpp"

namespace vem {

/// Solves, estimates the error and refines, until the estimate is below the tolerance or the mesh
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
  [[nodiscard]] const Model& model() const { return refinement_.placed().model(); }
  [[nodiscard]] bool is_steady() const { return model().problem.equation == Equation::poisson; }
  /// Solves for the telling times, records the round, and returns the worst of each cell.
  ErrorMap survey(const Progress& progress);

  /// Why another round is not worth while, or nothing.
  [[nodiscard]] std::string reason_to_stop() const;

  const PlacedProblem& whole_;
  const SolveOptions& options_;
  Refinement refinement_;
  std::shared_ptr<ElementStore> store_;
  std::unique_ptr<Simulation> simulation_;
  ErrorMap errors_;
  /// Why the tolerance was not reached.
  std::string reason_;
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
