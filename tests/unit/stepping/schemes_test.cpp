#include <gtest/gtest.h>
#include <cmath>
#include <span>
#include <utility>
#include <vector>
#include "vem/stepping/adaptive_steps.hpp"
#include "vem/stepping/fixed_steps.hpp"

namespace vem::test {
namespace {

/// u' = -rate (u - sin t) + cos t with u(0) = 1, which knows nothing of heat.
class Decay : public Evolution {
 public:
  Decay(double rate, double least_sigma = 0) : rate_(rate), least_sigma_(least_sigma) {}

  [[nodiscard]] double exact(double time) const { return std::sin(time) + std::exp(-rate_ * time); }
  State initial_state(const Progress& /*progress*/) override { return {0, {1}}; }
  State solve(const Stage& stage, const Progress& /*progress*/) override {
    if (stage.sigma < least_sigma_) throw NotConverged("The step is too long.");
    ++solves;
    return {stage.time,
            {(stage.sigma * stage.history.blend()[0] + rate_ * std::sin(stage.time) + std::cos(stage.time)) /
             (stage.sigma + rate_)}};
  }
  void hold(double /*time*/, std::span<double> /*u*/) override {}
  std::vector<double> damp(double sigma, const State& state, const History& others,
                           const Progress& /*progress*/) override {
    return {(state.u[0] - others.blend()[0]) * sigma / (sigma + rate_)};
  }
  [[nodiscard]] Range range_of(std::span<const double> u) const override { return {u[0], u[0]}; }
  [[nodiscard]] double size_of(std::span<const double> v) const override { return std::abs(v[0]); }
  [[nodiscard]] bool stores_latent_heat() const override { return false; }
  [[nodiscard]] double bytes_of_a_state() const override { return 1; }

  int solves = 0;

 private:
  double rate_;
  double least_sigma_;
};

AdaptiveSteps adaptive(Decay& decay, double tolerance, double memory = 1e6) {
  return {decay, LoadWatch({}, {}, 10, tolerance), 10, tolerance, memory};
}

TEST(SdirkSteps, HaveOrderThreeAndKillWhatIsStiff) {
  Decay decay(1);
  const auto error = [&](double length) {
    return SdirkStep(decay, {0, {1}}, length, {}).end().u[0] - decay.exact(length);
  };
  EXPECT_NEAR(std::log2(error(0.02) / error(0.01)), 4, 0.05);
  Decay stiff(1e9);
  EXPECT_NEAR(SdirkStep(stiff, {0, {1}}, 1, {}).end().u[0], std::sin(1), 1e-8);
}

TEST(AdaptiveSteps, MeetTheToleranceBetweenTheirSteps) {
  for (const double tolerance : {1e-2, 1e-4, 1e-6}) {
    Decay decay(3);
    AdaptiveSteps steps = adaptive(decay, tolerance);
    for (int frame = 1; frame <= 77; ++frame) {
      const double time = 10 * std::pow(frame / 77.0, 2);
      EXPECT_NEAR(steps.at(time, {}).u[0], decay.exact(time), 2 * tolerance);
    }
  }
}

TEST(AdaptiveSteps, GoBackCheaplyAndAlikeInLittleMemory) {
  Decay decay(3);
  AdaptiveSteps steps = adaptive(decay, 1e-6, 16);
  const double first = steps.at(6.3, {}).u[0];
  steps.at(10, {});
  const int whole_run = std::exchange(decay.solves, 0);
  EXPECT_EQ(steps.at(6.3, {}).u[0], first);
  EXPECT_LT(decay.solves, whole_run / 7);
}

TEST(Steps, AreShortenedBeforeTheyGiveUp) {
  Decay decay(1, 20);
  EXPECT_NEAR(adaptive(decay, 1e-2).at(10, {}).u[0], decay.exact(10), 2e-2);
  for (const TimeScheme scheme : {TimeScheme::backward_euler, TimeScheme::bdf2})
    EXPECT_NEAR(FixedSteps(decay, scheme, 10, 10, 1e6).at(10, {}).u[0], decay.exact(10), 2e-2);
  Decay hopeless(1, HUGE_VAL);
  EXPECT_THROW(adaptive(hopeless, 1e-2).at(10, {}), NotConverged);
  EXPECT_THROW(FixedSteps(hopeless, TimeScheme::bdf2, 10, 10, 1e6).at(10, {}), NotConverged);
}

}  // namespace

}  // namespace vem::test
