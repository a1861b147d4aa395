#pragma once

#include <array>
#include <span>
#include <vector>
#include "vem/stepping/evolution.hpp"

namespace vem {

/// One step of Alexander's L-stable scheme of order three, whose three implicit stages share one σ. None of
/// them lies at the start of the step, so a load may jump there.
class SdirkStep {
 public:
  static constexpr double gamma = 0.435866521508459;
  /// Where the stages lie, as shares of the step.
  static constexpr std::array<double, 3> nodes{gamma, (1 + gamma) / 2, 1};
  /// The weights of the values at the nodes in the integral over the first `share` of a unit step.
  static std::array<double, 3> integration_weights(double share);

  /// Throws NotConverged.
  SdirkStep(Evolution& evolution, const State& start, double end, const Progress& progress);

  [[nodiscard]] double start_time() const { return start_time_; }
  [[nodiscard]] const State& end() const { return stages_[2]; }
  /// The largest difference from a scheme of order two, as far as that would last.
  double error(const Progress& progress);
  /// Within the step. It costs one stage more with the same σ, which makes the heat balance and the held
  /// values right.
  State state_at(double time, const Progress& progress);

 private:
  /// The start's DOFs plus the length times a weighted sum of the first stages' rates.
  [[nodiscard]] History combination(std::span<const double> of_rates) const;

  Evolution& evolution_;
  double start_time_;
  double length_;
  double sigma_;
  std::vector<double> start_;
  std::array<State, 3> stages_;
};

}  // namespace vem
