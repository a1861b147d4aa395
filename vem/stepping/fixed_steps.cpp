#include "vem/stepping/fixed_steps.hpp"

#include <algorithm>
#include <utility>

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
  const double start_share = now_.step == none ? 0.3 : 0;
  if (now_.step == none) saved_[0] = now_ = {0, evolution_.initial_state(progress.part(0, start_share))};
  const Position& nearest = std::prev(saved_.upper_bound(step))->second;
  if (step < now_.step || nearest.step > now_.step) now_ = nearest;
  const Progress marching = progress.part(start_share, 1);
  for (int done = 0, steps = step - now_.step; done < steps; ++done) {
    const Progress one_step = marching.part(static_cast<double>(done) / steps, (done + 1.0) / steps);
    one_step.report(0);
    State next = advance(one_step);
    now_ = {now_.step + 1, std::move(next),
            scheme_ == TimeScheme::bdf2 ? std::move(now_.state.u) : std::vector<double>()};
    if (now_.step % steps_between_saves_ == 0) saved_.try_emplace(now_.step, now_);
  }
  return now_.state;
}

State FixedSteps::advance(const Progress& progress) {
  const double time = time_of(now_.step + 1);
  const std::vector<double>& u = now_.state.u;
  if (scheme_ == TimeScheme::backward_euler)
    return evolution_.solve({time, steps_ / end_time_, {{{1, u}}}}, progress);
  const double sigma = 1.5 * steps_ / end_time_;
  if (now_.step > 0)
    return evolution_.solve({time, sigma, {{{4.0 / 3, u}, {-1.0 / 3, now_.before}}}}, progress);
  // BDF2's matrix is that of a backward Euler step two thirds as long. The first step lies midway between
  // two of those, which keeps the order and needs no second factorisation.
  const State early = evolution_.solve({time_of(2.0 / 3), sigma, {{{1, u}}}}, progress.part(0, 0.5));
  State state = midway(time, early,
                       evolution_.solve({time_of(4.0 / 3), sigma, {{{1, early.u}}}}, progress.part(0.5, 1)));
  evolution_.hold(time, state.u);
  return state;
}

}  // namespace vem
