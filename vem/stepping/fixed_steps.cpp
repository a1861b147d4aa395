#include "vem/stepping/fixed_steps.hpp"

#include <algorithm>
#include <utility>
#include "vem/stepping/sdirk_step.hpp"

namespace vem {
namespace {

State midway(double time, const State& a, const State& b) {
  const auto mean = [](const std::vector<double>& x, const std::vector<double>& y) {
    return History{{{0.5, x}, {0.5, y}}}.blend();
  };
  const HeatBalance balance{
      mean(a.balance.inflows, b.balance.inflows), (a.balance.source + b.balance.source) / 2,
      (a.balance.reaction + b.balance.reaction) / 2, (a.balance.storage + b.balance.storage) / 2,
      mean(a.balance.contacts, b.balance.contacts)};
  return {time,
          mean(a.u, b.u),
          balance,
          std::max(a.residual, b.residual),
          mean(a.rate, b.rate),
          mean(a.reactions, b.reactions),
          a.iterations + b.iterations};
}

}  // namespace

FixedSteps::FixedSteps(Evolution& evolution, TimeScheme scheme, double end_time, int steps, double memory)
    : evolution_(evolution), scheme_(scheme), end_time_(end_time), steps_(steps) {
  constexpr double least_saves = 8;
  steps_between_saves_ =
      static_cast<int>(steps / std::max(least_saves, memory / evolution.bytes_of_a_state())) + 1;
}

const State& FixedSteps::at(double time, const Progress& progress) {
  const auto step = static_cast<int>(std::lround(time / end_time_ * steps_));
  const double start_share = saved_.empty() ? 0.3 : 0;
  if (saved_.empty()) {
    now_.state = evolution_.initial_state(progress.part(0, start_share));
    now_.seen = evolution_.range_of(now_.state.u);
    saved_[0] = now_;
  }
  const Position& nearest = std::prev(saved_.upper_bound(step))->second;
  if (step < now_.state.steps || nearest.state.steps > now_.state.steps) now_ = nearest;
  const Progress marching = progress.part(start_share, 1);
  for (int done = 0, steps = step - now_.state.steps; done < steps; ++done) {
    const Progress one_step = marching.part(static_cast<double>(done) / steps, (done + 1.0) / steps);
    one_step.report(0);
    State next;
    try {
      next = advance(one_step);
    } catch (const NotConverged&) {
      next = advance_in_halves(now_.state, time_of(now_.state.steps + 1), 1, one_step.part(1, 1));
    }
    next.steps = now_.state.steps + 1;
    now_.seen.add(evolution_.range_of(next.u));
    now_.before = scheme_ == TimeScheme::bdf2 ? std::move(now_.state.u) : std::vector<double>();
    now_.rate_before = std::move(now_.state.rate);
    now_.state = std::move(next);
    if (now_.state.steps % steps_between_saves_ == 0) saved_.try_emplace(now_.state.steps, now_);
  }
  return now_.state;
}

// A decay carries the error of each step so far, and a wave that of half a step.
double FixedSteps::suspected_error() const {
  const double change = time_of(1) * evolution_.size_of(now_.state.rate);
  if (now_.state.steps < 2) return change;
  const std::vector<double> bend = History{{{1, now_.state.rate}, {-1, now_.rate_before}}}.blend();
  return std::min(change, now_.state.time * evolution_.size_of(bend));
}

State FixedSteps::advance_in_halves(const State& start, double end, int halvings, const Progress& progress) {
  constexpr int most_halvings = 6;
  State state = start;
  for (const double time : {(start.time + end) / 2, end}) {
    try {
      state = scheme_ == TimeScheme::backward_euler
                  ? evolution_.solve({time, 1 / (time - state.time), {{{1, state.u}}}}, progress)
                  : SdirkStep(evolution_, state, time, progress).end();
    } catch (const NotConverged&) {
      if (halvings == most_halvings) throw;
      state = advance_in_halves(state, time, halvings + 1, progress);
    }
  }
  return state;
}

State FixedSteps::advance(const Progress& progress) {
  const double time = time_of(now_.state.steps + 1);
  const std::vector<double>& u = now_.state.u;
  if (scheme_ == TimeScheme::backward_euler)
    return evolution_.solve({time, steps_ / end_time_, {{{1, u}}}}, progress);
  const double sigma = 1.5 * steps_ / end_time_;
  if (now_.state.steps > 0)
    return evolution_.solve({time, sigma, {{{4.0 / 3, u}, {-1.0 / 3, now_.before}}}}, progress);
  if (evolution_.stores_latent_heat()) return SdirkStep(evolution_, now_.state, time, progress).end();
  // BDF2's matrix is that of a backward Euler step two thirds as long. The first step lies midway between
  // two of those, which keeps the order and needs no second factorisation.
  const State early = evolution_.solve({time_of(2.0 / 3), sigma, {{{1, u}}}}, progress.part(0, 0.5));
  State state = midway(time, early,
                       evolution_.solve({time_of(4.0 / 3), sigma, {{{1, early.u}}}}, progress.part(0.5, 1)));
  evolution_.hold(time, state.u);
  return state;
}

}  // namespace vem
