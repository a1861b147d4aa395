#pragma once

#include <cstdint>
#include <span>
#include "vem/equation/linear_stages.hpp"

namespace vem {

/// A heat equation as time schemes see it: it solves any stage, linear or not.
class HeatEvolution : public Evolution {
 public:
  /// The equation must outlive it. `solves` is as for LinearStages.
  HeatEvolution(HeatEquation& equation, int solves) : linear(equation, solves), equation_(equation) {}

  State initial_state(const Progress& progress) override;
  State solve(const Stage& stage, const Progress& progress) override;
  /// The guess may be empty on all ranks.
  State solve_steady(double time, std::span<const double> guess, const Progress& progress);
  void hold(double time, std::span<double> u) override { equation_.hold(time, u); }
  [[nodiscard]] double bytes_of_a_state() const override;

  /// Makes T() and the operators those of a state.
  void return_to(const State& state);
  /// Of the data that the initial value was made from, on this rank.
  [[nodiscard]] const Range& initial_range() const { return initial_range_; }

  LinearStages linear;

 private:
  State solve_from(const Stage& stage, std::span<const double> guess, const Progress& progress);

  HeatEquation& equation_;
  Range initial_range_;
  /// The serials of the last state, and of the one that T() stands for.
  std::int64_t last_serial_ = 0;
  std::int64_t followed_ = 0;
};

}  // namespace vem
