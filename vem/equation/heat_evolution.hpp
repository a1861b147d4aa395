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
  std::vector<double> damp(double sigma, const State& state, const History& others,
                           const Progress& progress) override;
  [[nodiscard]] Range range_of(std::span<const double> u) const override;
  [[nodiscard]] double size_of(std::span<const double> v) const override;
  [[nodiscard]] bool stores_latent_heat() const override { return equation_.dependence().stores_latent_heat; }
  [[nodiscard]] double bytes_of_a_state() const override;

  /// Makes T() and the operators those of a state.
  void return_to(const State& state);
  /// Of the data that the initial value was made from, on this rank.
  [[nodiscard]] const Range& initial_range() const { return initial_range_; }

  LinearStages linear;

 private:
  State solve_from(const Stage& stage, std::span<const double> h, std::span<const double> guess,
                   const Progress& progress);

  HeatEquation& equation_;
  Range initial_range_;
};

}  // namespace vem
