#include "vem/stepping/load_watch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include "vem/stepping/sdirk_step.hpp"

namespace vem {

double mean_swing(const Curve& curve, double end_time) {
  // An odd number, which the period of a load is unlikely to divide.
  constexpr int samples = 1013;
  Range range;
  for (int i = 0; i < samples; ++i) {
    if (const double value = curve(end_time * (i + 0.5) / samples); std::isfinite(value)) range.add(value);
  }
  const double mean = curve.integral(0, end_time) / end_time;
  if (!std::isfinite(mean)) return range.width();
  // A pulse may have escaped the samples, or make up the whole range.
  const double swing = std::min(std::abs(mean - range.low), std::abs(range.high - mean));
  return std::max({swing, 1e-4 * range.width(), 1e-9 * std::abs(mean)});
}

LoadWatch::LoadWatch(const std::vector<Signal>& signals, const Communicator& communicator, double end_time,
                     double tolerance)
    : communicator_(communicator), has_any_(communicator.any(!signals.empty())) {
  std::vector<double> swings(communicator.max(signals.empty() ? 0 : signals.back().family + 1), 0);
  for (const Signal& signal : signals)
    swings[signal.family] = std::max(swings[signal.family], mean_swing(signal.curve, end_time));
  communicator.reduce(swings, Communicator::Reduction::max);
  for (const Signal& signal : signals) loads_.push_back({signal.curve, tolerance * swings[signal.family]});
}

std::optional<double> LoadWatch::first_jump(const Watched& load, double from, double to) {
  // Beyond so many small ones, as in a logged staircase, the integral judges.
  constexpr int most_small_jumps = 8;
  for (int passed = 0; passed < most_small_jumps && just_after(from) < to; ++passed) {
    const std::optional<double> jump = load.curve.first_break(just_after(from), to, false);
    if (!jump || !(std::abs(load.curve(just_after(*jump)) - load.curve(*jump)) <= load.slack)) return jump;
    from = *jump;
  }
  return {};
}

bool LoadWatch::is_followed(const Watched& load, double from, double to) {
  std::array<double, 3> samples{};
  for (int node = 0; node < 3; ++node)
    samples[node] = load.curve(std::lerp(from, to, SdirkStep::nodes[node]));
  // The parts of the step serve the times asked for within it, and their errors do not add up.
  for (const auto& [share, allowance] : {std::pair{1.0, 0.5}, {0.6, 3.0}, {0.25, 3.0}}) {
    const std::array<double, 3> weights = SdirkStep::integration_weights(share);
    const double sampled = std::inner_product(weights.begin(), weights.end(), samples.begin(), 0.0);
    if (std::abs(sampled - load.curve.integral(from, std::lerp(from, to, share)) / (to - from)) >
        allowance * load.slack)
      return false;
  }
  return true;
}

std::optional<double> LoadWatch::next_jump(double from, double to) const {
  double first = HUGE_VAL;
  for (const Watched& load : loads_)
    first = std::min(first, first_jump(load, from, std::min(first, to)).value_or(HUGE_VAL));
  first = communicator_.min(first);
  return first < to ? std::optional(first) : std::nullopt;
}

LoadWatch::Verdict LoadWatch::judge(double from, double to) const {
  if (const std::optional<double> jump = next_jump(from, to)) return {jump};
  double stop = HUGE_VAL;
  bool is_too_long = false;
  for (const Watched& load : loads_) {
    if (is_followed(load, from, to)) continue;
    // A step to each kink is the shortest way through a few of them, but not through a smooth table.
    constexpr std::size_t few = 4;
    std::vector<double> kinks;
    while (kinks.size() <= few) {
      const std::optional<double> kink =
          load.curve.first_break(just_after(kinks.empty() ? from : kinks.back()), to, true);
      if (!kink || just_after(*kink) >= to) break;
      kinks.push_back(*kink);
    }
    is_too_long |= kinks.empty() || kinks.size() > few;
    if (!kinks.empty()) stop = std::min(stop, kinks[0]);
  }
  if (communicator_.any(is_too_long)) return {.is_too_long = true};
  stop = communicator_.min(stop);
  return {stop < to ? std::optional(stop) : std::nullopt};
}

}  // namespace vem
