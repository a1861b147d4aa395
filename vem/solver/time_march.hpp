#pragma once

#include <map>

#include "vem/solver/discrete_problem.hpp"

namespace vem {

/// The σ of DiscreteProblem.
double mass_factor(const Problem& problem, const SolveOptions& options);

/// Steps the heat equation forwards, and goes back to the steps that it has saved. Its arguments must outlive
/// it.
class TimeMarch {
 public:
  /// Saves every step if that takes at most `memory` bytes, and else as many as fit, but at least eight.
  TimeMarch(DiscreteProblem& discrete, const Problem& problem, const SolveOptions& options, double memory);

  [[nodiscard]] double time_of(double step) const { return problem_.end_time * (step / options_.time_steps); }
  /// It lasts until the next call.
  const State& at(int step, const Progress& progress);

 private:
  struct Moment {
    int step = none;
    State state;
    /// The DOFs a step earlier, for BDF2.
    std::vector<double> before;
  };

  State advance(const Progress& progress);

  DiscreteProblem& discrete_;
  const Problem& problem_;
  const SolveOptions& options_;
  int steps_between_saves_;
  Moment now_;
  std::map<int, Moment> saved_;
};

}  // namespace vem
