#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>
#include "vem/equation/heat_equation.hpp"
#include "vem/equation/linear_system.hpp"
#include "vem/equation/loose_bodies.hpp"

namespace vem {

/// Solves (K + σM) u = F + σM h with an equation's operators as they are now. It factorises again only for
/// another matrix. All ranks must make the same calls.
class LinearStages {
 public:
  /// `solves` is how many stages are expected for each σ, if the matrices are constant.
  LinearStages(HeatEquation& equation, int solves)
      : equation_(equation), solves_(equation.has_constant_matrices() ? solves : 1) {}

  /// h is empty if σ is 0, and the guess may be.
  State solve(double sigma, std::span<const double> h, std::span<const double> guess,
              const Progress& progress);
  /// Says that the next guess is the answer for other loads.
  void expect_new_loads() {
    has_new_loads_ = true;
    seconds = 0;
  }

  /// The system for the present operators.
  LinearSystem& system(double sigma);
  /// Of the last solve. Null before the first.
  [[nodiscard]] const CheckedSolver* solver() const { return system_ ? &system_->solver() : nullptr; }
  /// Null unless the problem is steady.
  [[nodiscard]] const LooseBodies* loose_bodies() const { return loose_.get(); }

  double seconds = 0;

 private:
  HeatEquation& equation_;
  int solves_;
  std::unique_ptr<LinearSystem> system_;
  double sigma_ = 0;
  std::int64_t matrix_version_ = 0;
  std::int64_t held_version_ = 0;
  std::unique_ptr<LooseBodies> loose_;
  bool has_new_loads_ = false;
  std::vector<double> right_;
  std::vector<double> excess_;
};

}  // namespace vem
