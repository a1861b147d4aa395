#pragma once

#include <map>
#include <vector>
#include "vem/problem/problem.hpp"
#include "vem/stepping/evolution.hpp"

namespace vem {

/// Equal steps of backward Euler or BDF2, which share one σ. It goes back to the steps that it has saved.
class FixedSteps {
 public:
  /// Saves every step if that takes at most `memory` bytes, and else as many as fit, but at least eight.
  FixedSteps(Evolution& evolution, TimeScheme scheme, double end_time, int steps, double memory);

  /// That of the nearest step. It lasts until the next call.
  const State& at(double time, const Progress& progress);
  /// Of u up to that state.
  [[nodiscard]] const Range& range_so_far() const { return now_.seen; }
  /// A bound on that state's error, from how u moves and bends. It is rough, and costs no solve.
  [[nodiscard]] double suspected_error() const;

 private:
  struct Position {
    State state;
    /// The DOFs and their rates a step earlier. The first are for BDF2.
    std::vector<double> before;
    std::vector<double> rate_before;
    Range seen;
  };

  [[nodiscard]] double time_of(double step) const { return end_time_ * (step / steps_); }
  State advance(const Progress& progress);
  /// For a step whose iteration has failed. Halves it as often as that fails too.
  State advance_in_halves(const State& start, double end, int halvings, const Progress& progress);

  Evolution& evolution_;
  TimeScheme scheme_;
  double end_time_;
  int steps_;
  int steps_between_saves_;
  Position now_;
  std::map<int, Position> saved_;
};

}  // namespace vem
