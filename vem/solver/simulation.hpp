#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>
#include "vem/equation/boundary_meter.hpp"
#include "vem/equation/heat_evolution.hpp"
#include "vem/equation/reporter.hpp"
#include "vem/problem/placed_problem.hpp"
#include "vem/results/estimator.hpp"
#include "vem/stepping/fixed_steps.hpp"
#include "vem/stepping/march.hpp"

namespace vem {

/// A problem in one space: it solves for any time, and describes what it has found. All but the entities must
/// outlive it, and all ranks must make the same calls.
class Simulation {
 public:
  Simulation(Entities entities, const PlacedProblem& placed, const SolveOptions& options,
             const Progress& progress, const std::shared_ptr<ElementStore>& store = nullptr);

  [[nodiscard]] const DiscreteSpace& space() const { return *space_; }
  [[nodiscard]] GlobalIndex unknowns() const { return unknowns_; }
  [[nodiscard]] double solve_seconds() const { return evolution_.linear.seconds; }
  [[nodiscard]] double assembly_seconds() const { return equation_.assembly_seconds; }
  [[nodiscard]] int factorizations() const { return evolution_.linear.factorizations(); }

  /// Gives a steady solve a first guess.
  void start_from(std::vector<double> guess) { steady_.u = std::move(guess); }
  /// Takes the rows' values as they are now, and the sources too if so asked. The matrix and its solver stay.
  void change_loads(bool has_new_source);
  /// The same for all data of a linear problem. The pattern stays, and what the solver has made of it.
  void change_coefficients();
  /// Makes the next describe() give the warnings so far again.
  void repeat_warnings() { equation_.doubts.repeat(); }

  /// The times at which the error in space speaks for the whole run.
  std::vector<double> telling_times();
  /// The state at one of those. If loads are constant, a few long steps show the error in space as well as
  /// many.
  const State& sketch(double time, const Progress& progress);
  /// It lasts until the next call.
  const State& at(double time, const Progress& progress);
  ErrorMap estimate(const State& state, const Progress& progress, const EstimatorWeights& weights = {});
  [[nodiscard]] Extremes extremes(const State& state) const;
  /// All but the estimate, of the last state.
  Solution describe(const State& state, const Progress& progress);
  /// See Solution::peak_error. The solution is that of the last state, and has its facet error.
  double peak_error(const State& state, const ErrorMap& errors, const Solution& solution);

 private:
  [[nodiscard]] bool is_steady() const { return task_.model.problem.equation == Equation::poisson; }
  [[nodiscard]] bool is_sketched() const;
  [[nodiscard]] std::vector<bool> left_out_cells() const;
  [[nodiscard]] Moment moment_of(const State& state);
  March& march();
  void describe_solver(Solution& solution, const Progress& progress);

  /// Solutions share it.
  std::shared_ptr<const DiscreteSpace> space_;
  Discretization task_;
  GlobalIndex unknowns_;
  bool is_opened_;
  HeatEquation equation_;
  HeatEvolution evolution_;
  /// For the check of fixed steps, which must not disturb the factorisation.
  HeatEvolution twin_;

  std::unique_ptr<March> march_;
  std::unique_ptr<FixedSteps> sketch_;
  /// After a change of loads, the first guess.
  State steady_;
  bool is_solved_ = false;
  std::unique_ptr<BoundaryMeter> meter_;
  std::unique_ptr<Reporter> reporter_;
  /// With the version of the matrices that it is for.
  std::pair<std::int64_t, double> condition_{0, 0};
};

/// What the saved states of a heat run may take, and its saved solutions too. The same on all ranks.
double memory_for_history(const SolveOptions& options, const Communicator& communicator);

}  // namespace vem
