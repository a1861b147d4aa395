#pragma once

#include <map>
#include <vector>
#include "vem/problem/problem.hpp"
#include "vem/stepping/march.hpp"

namespace vem {

/// Equal steps of backward Euler or BDF2, which share one σ. It goes back to the steps that it has saved.
class FixedSteps : public March {
 public:
  /// Saves every step if that takes at most `memory` bytes, and else as many as fit, but at least eight.
  FixedSteps(Evolution& evolution, TimeScheme scheme, double end_time, int steps, double memory);

  /// That of the nearest step.
  const State& at(double time, const Progress& progress) override;

 private:
  struct Position {
    int step = none;
    State state;
    /// The DOFs a step earlier, for BDF2.
    std::vector<double> before;
  };

  [[nodiscard]] double time_of(double step) const { return end_time_ * (step / steps_); }
  State advance(const Progress& progress);

  Evolution& evolution_;
  TimeScheme scheme_;
  double end_time_;
  int steps_;
  int steps_between_saves_;
  Position now_;
  std::map<int, Position> saved_;
};

}  // namespace vem
