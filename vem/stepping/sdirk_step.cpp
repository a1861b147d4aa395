#include "vem/stepping/sdirk_step.hpp"

#include <cmath>

namespace vem {
namespace {

constexpr double diagonal = SdirkStep::gamma;
constexpr std::array<std::array<double, 2>, 3> below_diagonal{
    {{0, 0},
     {(1 - diagonal) / 2, 0},
     {-(6 * diagonal * diagonal - 16 * diagonal + 1) / 4,
      (6 * diagonal * diagonal - 20 * diagonal + 5) / 4}}};

/// Steps that differ by the rounding of their ends must share a factorisation.
double with_fewer_digits(double value) {
  constexpr int bits = 32;
  const int exponent = std::ilogb(value) - bits;
  return std::ldexp(std::round(std::ldexp(value, -exponent)), exponent);
}

/// For each node, the two others and the product of its distances from them.
std::array<double, 3> lagrange_factors(int node) {
  const double a = SdirkStep::nodes[(node + 1) % 3];
  const double b = SdirkStep::nodes[(node + 2) % 3];
  return {a, b, (SdirkStep::nodes[node] - a) * (SdirkStep::nodes[node] - b)};
}

}  // namespace

std::array<double, 3> SdirkStep::integration_weights(double share) {
  std::array<double, 3> weights{};
  for (int node = 0; node < 3; ++node) {
    const auto [a, b, divisor] = lagrange_factors(node);
    weights[node] = share * (share * share / 3 - (a + b) * share / 2 + a * b) / divisor;
  }
  return weights;
}

// A stage's rate is σ times its DOFs less its history, so rates are combinations of states too. In that form
// they hold for the enthalpy as they do for u.
History SdirkStep::combination(std::span<const double> of_rates) const {
  std::vector<double> left(of_rates.begin(), of_rates.end());
  History history{std::vector<History::Share>(left.size() + 1, {1, start_})};
  for (int stage = count(left) - 1; stage >= 0; --stage) {
    const double weight = left[stage] / gamma;
    history.shares[stage + 1] = {weight, stages_[stage].u};
    history.shares[0].weight -= weight;
    for (int earlier = 0; earlier < stage; ++earlier)
      left[earlier] -= weight * below_diagonal[stage][earlier];
  }
  return history;
}

SdirkStep::SdirkStep(Evolution& evolution, const State& start, double end, const Progress& progress)
    : evolution_(evolution),
      start_time_(start.time),
      length_(end - start.time),
      sigma_(1 / (gamma * with_fewer_digits(length_))),
      start_(start.u) {
  for (int stage = 0; stage < 3; ++stage) {
    stages_[stage] = evolution.solve({stage == 2 ? end : start_time_ + nodes[stage] * length_, sigma_,
                                      combination(std::span(below_diagonal[stage]).first(stage)),
                                      stage == 0 ? start_ : stages_[stage - 1].u},
                                     progress.part(stage / 3.0, (stage + 1) / 3.0));
  }
  stages_[2].iterations += stages_[0].iterations + stages_[1].iterations;
  stages_[2].steps = start.steps + 1;
}

double SdirkStep::error(const Progress& progress) {
  const History second_order = combination(std::array{gamma / (1 - gamma), (1 - 2 * gamma) / (1 - gamma)});
  return evolution_.size_of(evolution_.damp(sigma_, end(), second_order, progress));
}

// The history is such that the stage has the value and the rate of the polynomial through the three rates.
State SdirkStep::state_at(double time, const Progress& progress) {
  const double share = (time - start_time_) / length_;
  std::array<double, 3> weights = integration_weights(share);
  for (int node = 0; node < 3; ++node) {
    const auto [a, b, divisor] = lagrange_factors(node);
    weights[node] -= gamma * (share - a) * (share - b) / divisor;
  }
  const std::vector<double> guess = History{{{1 - share, start_}, {share, end().u}}}.blend();
  State state = evolution_.solve({time, sigma_, combination(weights), guess}, progress);
  state.steps = end().steps;
  return state;
}

}  // namespace vem
