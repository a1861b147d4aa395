#include "vem/solver/time_march.hpp"

#include <algorithm>

namespace vem {
namespace {

/// a x + b y
std::vector<double> blend(double a, const std::vector<double>& x, double b, const std::vector<double>& y) {
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) result[i] = a * x[i] + b * y[i];
  return result;
}

State midway(const State& a, const State& b) {
  const HeatBalance balance{
      blend(0.5, a.balance.inflows, 0.5, b.balance.inflows), (a.balance.source + b.balance.source) / 2,
      (a.balance.reaction + b.balance.reaction) / 2, (a.balance.storage + b.balance.storage) / 2,
      blend(0.5, a.balance.contacts, 0.5, b.balance.contacts)};
  return {blend(0.5, a.u, 0.5, b.u),
          balance,
          std::max(a.residual, b.residual),
          blend(0.5, a.rate, 0.5, b.rate),
          blend(0.5, a.reactions, 0.5, b.reactions),
          a.iterations + b.iterations};
}

}  // namespace

double mass_factor(const Problem& problem, const SolveOptions& options) {
  if (problem.equation == Equation::poisson) return 0;
  return (options.time_scheme == TimeScheme::bdf2 ? 1.5 : 1) * options.time_steps / problem.end_time;
}

TimeMarch::TimeMarch(DiscreteProblem& discrete, const Problem& problem, const SolveOptions& options,
                     double memory)
    : discrete_(discrete), problem_(problem), options_(options) {
  constexpr double least_saves = 8;
  const double bytes = 1000 + 24.0 * discrete.dofs().mesh().communicator().max(discrete.dofs().size());
  steps_between_saves_ = static_cast<int>(options.time_steps / std::max(least_saves, memory / bytes)) + 1;
}

const State& TimeMarch::at(int step, const Progress& progress) {
  const double start_share = now_.step == none ? 0.3 : 0;
  if (now_.step == none) saved_[0] = now_ = {0, discrete_.initial_state(progress.part(0, start_share))};
  const Moment& nearest = std::prev(saved_.upper_bound(step))->second;
  if (step < now_.step || nearest.step > now_.step) now_ = nearest;
  const Progress marching = progress.part(start_share, 1);
  for (int done = 0, steps = step - now_.step; done < steps; ++done) {
    const Progress one_step = marching.part(static_cast<double>(done) / steps, (done + 1.0) / steps);
    one_step.report(0);
    State next = advance(one_step);
    now_ = {now_.step + 1, std::move(next),
            options_.time_scheme == TimeScheme::bdf2 ? std::move(now_.state.u) : std::vector<double>()};
    if (now_.step % steps_between_saves_ == 0) saved_.try_emplace(now_.step, now_);
  }
  return now_.state;
}

State TimeMarch::advance(const Progress& progress) {
  const double time = time_of(now_.step + 1);
  if (options_.time_scheme == TimeScheme::backward_euler)
    return discrete_.solve(time, now_.state.u, progress);
  if (now_.step > 0)
    return discrete_.solve(time, blend(4.0 / 3, now_.state.u, -1.0 / 3, now_.before), progress);
  // BDF2's matrix is that of a backward Euler step two thirds as long. The first step lies midway between
  // two of those, which keeps the order and needs no second factorisation.
  const State early = discrete_.solve(time_of(2.0 / 3), now_.state.u, progress.part(0, 0.5));
  State state = midway(early, discrete_.solve(time_of(4.0 / 3), early.u, progress.part(0.5, 1)));
  discrete_.impose_dirichlet(time, state.u);
  return state;
}

}  // namespace vem
