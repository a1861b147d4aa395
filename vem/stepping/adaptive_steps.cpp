#include "vem/stepping/adaptive_steps.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <optional>

namespace vem {
namespace {

// The share of the tolerance that one step may use up, and the share of the longest step that is aimed at.
constexpr double share_of_a_step = 0.7;
constexpr double safety = 0.9;
constexpr double greatest_growth = 4.5;
// A step with up to this error still tells how far u will go.
constexpr double fair_error = 0.2;

double shortest_step(double time, double end_time) { return std::max(1e-12 * time, 1e-15 * end_time); }

/// A body at one temperature has no range, and its rounding must not count.
double scale_of(const Range& range) {
  return std::max(range.width(), 1e-5 * std::max(-range.low, range.high));
}

}  // namespace

AdaptiveSteps::AdaptiveSteps(Evolution& evolution, LoadWatch loads, double end_time, double tolerance,
                             double memory)
    : evolution_(evolution),
      loads_(std::move(loads)),
      end_time_(end_time),
      tolerance_(tolerance),
      most_saved_(static_cast<std::size_t>(std::max(16.0, memory / evolution.bytes_of_a_state()))) {}

// Each length needs a factorisation, which costs as much as many steps. So lengths are the end time over a
// power of four, and over a power of two only where one has lasted.
double AdaptiveSteps::rung_below(const Pace& pace) const {
  constexpr int lasting = 8;
  const int level = std::ilogb(pace.allowed / end_time_);
  const double finest = std::ldexp(end_time_, level);
  const bool keeps_it = std::abs(finest - pace.last_length) < 1e-3 * finest;
  return level % 2 == 0 || keeps_it || (pace.steps_of_that_length >= lasting && finest > pace.last_length)
             ? finest
             : finest / 2;
}

std::pair<double, bool> AdaptiveSteps::plan(double time, double limit, Pace& pace) const {
  for (;; pace.allowed = 0.99 * rung_below(pace)) {
    // It is worth looking as far as a step could go, since landing needs a length of its own anyway.
    double end = std::min(time + pace.allowed, limit);
    bool lands = end == limit;
    if (const std::optional<double> jump = loads_.next_jump(time, end)) {
      end = *jump;
      lands = true;
    }
    if (!lands) end = time + rung_below(pace);
    LoadWatch::Verdict verdict = loads_.judge(time, end);
    for (; verdict.stop; verdict = loads_.judge(time, end)) {
      end = *verdict.stop;
      lands = true;
    }
    if (!verdict.is_too_long || end - time <= 4 * shortest_step(time, end_time_)) return {end, lands};
    pace.allowed = std::min(pace.allowed, end - time);
  }
}

Range AdaptiveSteps::scout(State state, Pace pace, const Progress& progress) {
  constexpr int most_steps = 100;
  Range fair = pace.seen;
  pace.seen.add(evolution_.range_of(state.u));
  try {
    for (int steps = 0; steps < most_steps && just_after(state.time) < end_time_; ++steps) {
      pace.allowed = end_time_ / 4;
      SdirkStep step(evolution_, state, plan(state.time, end_time_, pace).first, progress);
      state = step.end();
      const double before = pace.seen.width();
      pace.seen.add(evolution_.range_of(state.u));
      const bool is_fair = step.error(progress) <= fair_error * scale_of(pace.seen);
      if (is_fair) fair.add(evolution_.range_of(state.u));
      if (is_fair && pace.seen.width() < 2 * before) break;
    }
  } catch (const NotConverged&) {
    return fair;
  }
  return fair;
}

std::unique_ptr<SdirkStep> AdaptiveSteps::advance(Position& position, double limit,
                                                  const Progress& progress) {
  const double time = position.state.time;
  Pace& pace = position.pace;
  if (position.state.steps >= most_time_steps)
    fail("There are over ", most_time_steps, " time steps by t = ", time,
         ". Raise TimeTolerance, or average the fastest load.");
  if (pace.is_at_jump) pace.allowed = std::min(pace.allowed, pace.allowed_after_jump);
  const double shortest = shortest_step(time, end_time_);
  for (int rejections = 0, failures = 0;; ++rejections) {
    pace.allowed = std::max(pace.allowed, 2 * shortest);
    const auto [end, lands] = plan(time, limit, pace);
    const double length = end - time;
    std::unique_ptr<SdirkStep> step;
    try {
      step = std::make_unique<SdirkStep>(evolution_, position.state, end, progress);
    } catch (const NotConverged&) {
      constexpr int most_failures = 8;
      if (length <= 4 * shortest || ++failures == most_failures) throw;
      pace.allowed = length / 4;
      continue;
    }
    const double error = step->error(progress.part(1, 1));
    Range seen = pace.seen;
    seen.add(evolution_.range_of(step->end().u));
    const auto excess_over = [&](const Range& range) {
      return error == 0 ? 0 : error / (share_of_a_step * tolerance_ * scale_of(range));
    };
    const bool is_fair = error <= fair_error * scale_of(seen);
    // The first stirrings of a load must not be followed to a share of their own size.
    const bool is_stirring = seen.width() > 2 * pace.seen.width() && loads_.has_any();
    if (is_stirring && excess_over(seen) > 1 && rejections == 0) {
      pace.seen = scout(step->end(), pace, progress.part(1, 1));
      seen.add(pace.seen);
    }
    const double excess = excess_over(seen);
    const double best = safety * length / std::cbrt(excess);
    if (is_fair) pace.seen = seen;
    if (!(excess <= 1) && length > 4 * shortest) {
      // After a sudden change the error hardly falls with the length.
      pace.allowed =
          std::clamp(std::isnan(best) ? 0 : best, length / 64, length / (rejections == 0 ? 1.2 : 4));
      continue;
    }

    pace.forced_steps = excess <= 1 ? 0 : pace.forced_steps + 1;
    constexpr int most_forced_steps = 100;
    if (pace.forced_steps > most_forced_steps)
      fail("No time step is short enough at t = ", time, ", where u ranges from ", seen.low, " to ",
           seen.high, ". The temperature may run away, or a load be infinite there.");
    if (pace.forced_steps > 0 && !std::exchange(has_warned_, true))
      warnings_.push_back(message("No time step is short enough for TimeTolerance at t = ", time,
                                  ". Look for a load that is infinite there, or raise TimeTolerance."));
    // A short step to an event says little of the next.
    pace.allowed = std::min(best, std::max(greatest_growth * length, lands ? pace.allowed : 0));
    if (lands && excess < 0.01) pace.allowed = std::max(pace.allowed, std::min(pace.last_length, end_time_));
    if (pace.is_at_jump) pace.allowed_after_jump = pace.allowed;
    pace.steps_of_that_length =
        std::abs(length - pace.last_length) < 1e-3 * length ? pace.steps_of_that_length + 1 : 1;
    pace.last_length = length;
    pace.seen = seen;
    pace.is_at_event = lands;
    pace.is_at_jump = lands && loads_.next_jump(time + length / 2, just_after(just_after(end)));
    position.state = step->end();
    return step;
  }
}

void AdaptiveSteps::save() {
  if (now_.state.steps % steps_between_saves_ != 0) return;
  saved_.try_emplace(now_.state.time, now_);
  if (saved_.size() <= most_saved_) return;
  steps_between_saves_ *= 2;
  std::erase_if(saved_,
                [&](const auto& entry) { return entry.second.state.steps % steps_between_saves_ != 0; });
}

State AdaptiveSteps::within_last_step(double time, const Progress& progress) {
  // What an event sets off may be over by the end of the first step, and so have gone unseen.
  if (!last_event_ || time > std::lerp(last_step_->start_time(), now_.state.time, 0.25)) {
    try {
      return last_step_->state_at(time, progress);
    } catch (const NotConverged&) {
      last_event_ = std::make_unique<Position>(std::prev(saved_.upper_bound(time))->second);
    }
  }
  Position aside = *last_event_;
  while (just_after(aside.state.time) < time) advance(aside, time, progress.part(0, 0));
  return std::move(aside.state);
}

const State& AdaptiveSteps::at(double time, const Progress& progress) {
  if (saved_.empty()) {
    now_.state = evolution_.initial_state(progress.part(0, 0.1));
    now_.pace = {evolution_.range_of(now_.state.u), end_time_ / 4};
    save();
  }
  const Position& nearest = std::prev(saved_.upper_bound(just_after(time)))->second;
  const bool is_in_last_step =
      last_step_ && time > just_after(last_step_->start_time()) && time < now_.state.time;
  if (!is_in_last_step && (now_.state.time > just_after(time) || nearest.state.time > now_.state.time)) {
    now_ = nearest;
    last_step_.reset();
  }
  for (const double first = now_.state.time; just_after(now_.state.time) < time; save()) {
    const double done = 0.1 + 0.85 * (now_.state.time - first) / (time - first);
    progress.report(done);
    last_event_ = now_.pace.is_at_event ? std::make_unique<Position>(now_) : nullptr;
    last_step_ = advance(now_, end_time_, progress.part(done, done));
  }
  shown_ = now_.state.time <= just_after(time) ? now_.state : within_last_step(time, progress.part(0.95, 1));
  return shown_;
}

}  // namespace vem
