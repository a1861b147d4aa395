#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <span>
#include <vector>
#include "vem/equation/floating_faces.hpp"
#include "vem/equation/heat_equation.hpp"
#include "vem/equation/linear_system.hpp"
#include "vem/equation/loose_bodies.hpp"

namespace vem {

/// Solves (K + σM) u = F + σM h with an equation's operators as they are now. It keeps the factors of as many
/// σ as fit. All ranks must make the same calls.
class LinearStages {
 public:
  /// `solves` is how many stages are expected for each σ, if the matrices are constant.
  LinearStages(HeatEquation& equation, int solves)
      : equation_(equation), usual_solves_(solves), solves_(equation.has_constant_matrices() ? solves : 1) {}

  /// h is empty if σ is 0, and the guess may be.
  State solve(double sigma, std::span<const double> h, std::span<const double> guess,
              const Progress& progress);
  /// (K + σM)⁻¹ σ (M v + the latent load), with the fixed DOFs at zero: what one stage leaves of a
  /// disturbance.
  std::vector<double> damp(double sigma, std::span<const double> v, const Progress& progress);
  /// Says that the next guess is the answer for other loads.
  void expect_new_loads() {
    has_new_loads_ = true;
    seconds = 0;
  }

  /// The same for other coefficients.
  void expect_new_matrices() {
    expect_new_loads();
    solves_ = equation_.has_constant_matrices() ? usual_solves_ : 1;
    if (kept_.size() > 1) kept_.resize(1);
    for (Kept& each : kept_) each.system->start_anew(solves_);
  }

  /// The system for the present operators.
  LinearSystem& system(double sigma);
  /// Of the last solve. Null before the first.
  [[nodiscard]] const CheckedSolver* solver() const {
    return kept_.empty() ? nullptr : &kept_.front().system->solver();
  }
  [[nodiscard]] int factorizations() const;
  /// Null unless the problem is steady.
  [[nodiscard]] const LooseBodies* loose_bodies() const { return loose_.get(); }

  double seconds = 0;

 private:
  struct Kept {
    std::unique_ptr<LinearSystem> system;
    double sigma = NAN;
    std::int64_t matrix_version = 0;
    std::int64_t held_version = 0;
    std::unique_ptr<FloatingFaces> floating;
  };

  /// Puts first the system of this σ, a new one, or the one that is best given up.
  void choose(double sigma);
  /// Of the first system. Null without Isothermal rows.
  const FloatingFaces* floating_faces(const Progress& progress);

  HeatEquation& equation_;
  int usual_solves_;
  int solves_;
  /// The last used comes first.
  std::list<Kept> kept_;
  int most_kept_ = 0;
  std::unique_ptr<LooseBodies> loose_;
  bool has_new_loads_ = false;
  std::vector<double> right_;
  std::vector<double> excess_;
};

}  // namespace vem
