#include "vem/equation/nonlinear_solve.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <iomanip>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include "vem/base/error.hpp"
#include "vem/equation/anderson.hpp"
#include "vem/equation/convergence.hpp"
#include "vem/equation/lagging_conductivity.hpp"

namespace vem {
namespace {

constexpr int most_iterations = 100;

/// One stage, and the ways to solve it. All replace sources, fluxes, radiation and the enthalpy by their
/// tangents, which is Newton's method. Coefficients are taken at the last iterate, which keeps the matrix
/// symmetric.
class Iteration {
 public:
  Iteration(HeatEquation& equation, LinearStages& linear, const Stage& stage, Progress progress)
      : equation_(equation),
        linear_(linear),
        stage_(stage),
        history_(stage.history.blend()),
        rest_(std::move(progress)) {}

  /// Anderson's acceleration makes up for the lagging coefficients. It is the faster on smooth data.
  std::optional<State> accelerate(std::vector<double> u, int most_tries) {
    // Below this ratio of changes the iteration is Newton's or as good, and acceleration would only disturb
    // it.
    constexpr double fast_ratio = 0.1;
    // A step after which the change has grown by this factor was too long.
    constexpr double harmful_ratio = 2;
    const Problem& problem = equation_.task().model.problem;
    // For radiation alone Newton's method falls steadily towards the answer after its first step.
    const bool is_newton =
        !problem.uses_temperature() && !problem.has_rows(BoundaryType::enclosure_radiation);
    Convergence convergence(equation_.space().dofs);
    Anderson anderson(equation_.space().sharing);
    std::vector<double> accepted = u;
    double accepted_change = HUGE_VAL;
    for (int tries = 0; tries < most_tries; ++tries) {
      State state;
      const bool makes_sense = assemble_at(u);
      if (makes_sense && !solve(u, state)) return {};
      if (makes_sense && has_converged(convergence, u, state)) return state;
      if (!makes_sense || (!is_newton && convergence.change > harmful_ratio * accepted_change)) {
        u = History{{{0.5, u}, {0.5, accepted}}}.blend();
        continue;
      }
      const bool is_fast =
          convergence.change < fast_ratio * std::exchange(accepted_change, convergence.change);
      if (!is_newton) anderson.record(u, state.u);
      accepted = std::exchange(u, is_newton || is_fast ? std::move(state.u) : anderson.next());
    }
    return {};
  }

  /// Goes along each step only as far as the residual has a part along it. That gets through steps in the
  /// data.
  std::optional<State> descend(std::vector<double> u) {
    equation_.hold(stage_.time, u);
    if (!assemble_at(u)) return {};
    Convergence convergence(equation_.space().dofs);
    std::vector<double> residual = equation_.residual(stage_.sigma, history_);
    for (int tries = 0; tries < 3 * most_iterations; ++tries) {
      State state;
      if (!solve(u, state)) return {};
      if (has_converged(convergence, u, state)) return state;
      if (!search_line(state.u, u, residual)) return {};
    }
    return {};
  }

  /// For a large step in a conductivity.
  std::optional<State> relax(std::vector<double> u) {
    LaggingConductivity conductivity(equation_.task().model);
    Convergence convergence(equation_.space().dofs);
    // The lag from which acceleration is worth another try.
    double near = 0.1;
    for (int tries = 0; tries < 10 * most_iterations; ++tries) {
      State state;
      if (!assemble_at(u, &conductivity) || !solve(u, state)) return {};
      const bool is_still = has_converged(convergence, u, state);

      constexpr double caught_up = 1e-6;
      if (is_still && conductivity.lag() < caught_up) return state;
      u = std::move(state.u);
      if (tries == 0 || conductivity.lag() > near) continue;
      if (std::optional<State> finished = accelerate(u, most_iterations / 3)) return finished;
      near = conductivity.lag() / 10;
    }
    return {};
  }

  [[noreturn]] void give_up() const {
    const bool is_transient = stage_.sigma > 0;
    throw NotConverged(message(
        "The iteration for T() and radiation does not converge",
        is_transient ? message(" at t = ", stage_.time) : "", ": after ", iterations_,
        " iterations u still changes by ", std::setprecision(3), change_, ". ",
        is_transient
            ? "Shorter time steps do not help. Check that no source runs away with T()"
            : "There may be no steady state, as when a source grows with T() faster than the body sheds "
              "heat. Try Equation \"Heat\"",
        ", or make any steps in T() smaller or smoother.",
        obstacle_.empty() ? "" : " On the way: " + obstacle_));
  }

 private:
  /// Only in the first iteration is a failure the data's own fault. Later, a step may have left the
  /// temperatures for which the data makes sense.
  bool succeeds(const std::function<void()>& work) {
    try {
      equation_.space().mesh().communicator().together(work);
      return true;
    } catch (const Error& error) {
      obstacle_ = error.what();
      if (iterations_ == 0 || obstacle_.starts_with(Aborted().what())) throw;
      return false;
    }
  }

  bool assemble_at(std::span<const double> u, LaggingConductivity* lagging = nullptr) {
    rest_.report(0);
    equation_.follow(u, stage_.history);
    if (lagging != nullptr) {
      Moment moment = equation_.moment();
      moment.time = stage_.time;
      equation_.hold_conductivities_back(lagging->follow(moment));
    }
    return succeeds([&] { equation_.move_to(stage_.time, rest_.part(0, 0.08)); });
  }

  bool solve(std::span<const double> u, State& state) {
    const bool is_solved =
        succeeds([&] { state = linear_.solve(stage_.sigma, history_, u, rest_.part(0.08, 0.2)); });
    rest_ = rest_.part(0.2, 1);
    state.iterations = ++iterations_;
    return is_solved;
  }

  bool has_converged(Convergence& convergence, std::span<const double> u, const State& state) {
    // What the last change leaves of a closed enclosure's exchange would seem to leak from it.
    const Irradiation* irradiation = equation_.moment().irradiation;
    const bool result =
        convergence.measure(u, state.u, irradiation != nullptr && irradiation->is_closed() ? 1e-10 : 1e-8);
    change_ = convergence.change;
    return result;
  }

  /// Moves u towards the target, and leaves the equation and the residual there.
  bool search_line(std::span<const double> target, std::vector<double>& u, std::vector<double>& residual) {
    const std::vector<double> start = u;
    const std::vector<double> step = History{{{1, target}, {-1, start}}}.blend();
    const auto slope = [&] {
      return equation_.space().mesh().communicator().sum(
          std::inner_product(step.begin(), step.end(), residual.begin(), 0.0));
    };
    struct End {
      double share;
      double slope;
    };
    const double first_slope = slope();
    End near{0, first_slope};
    End far{1, HUGE_VAL};
    constexpr int most_trials = 40;
    constexpr double level_enough = 0.3;
    double share = 1;
    for (int trial = 0; trial < most_trials; ++trial) {
      u = History{{{1, start}, {share, step}}}.blend();
      const bool makes_sense = assemble_at(u);
      if (makes_sense) residual = equation_.residual(stage_.sigma, history_);
      const End here{share, makes_sense ? slope() : HUGE_VAL};
      const bool is_level = std::abs(here.slope) <= -level_enough * first_slope;
      if (makes_sense && (is_level || first_slope >= 0 || (here.slope < 0 && !std::isfinite(far.slope)) ||
                          trial + 1 == most_trials))
        return true;
      (here.slope < 0 ? near : far) = here;
      const double secant = std::isfinite(far.slope) ? near.slope / (near.slope - far.slope) : 0.5;
      share = std::lerp(near.share, far.share,
                        trial == 0 ? std::clamp(secant, 0.02, 0.9) : std::clamp(secant, 0.25, 0.75));
    }
    return false;
  }

  HeatEquation& equation_;
  LinearStages& linear_;
  const Stage& stage_;
  std::vector<double> history_;
  Progress rest_;
  int iterations_ = 0;
  double change_ = 0;
  std::string obstacle_;
};

}  // namespace

State iterate(HeatEquation& equation, LinearStages& linear, const Stage& stage,
              const std::vector<double>& guess, const Progress& progress) {
  Iteration iteration(equation, linear, stage, progress);
  const bool has_latent_heat = equation.dependence().stores_latent_heat;
  const bool has_steps = equation.dependence().has_steps_in_conductivity;
  std::optional<State> state =
      has_latent_heat ? iteration.descend(guess)
                      : iteration.accelerate(guess, has_steps ? most_iterations / 3 : most_iterations);
  if (!state && has_steps) state = iteration.relax(guess);
  if (!state && !has_latent_heat) state = iteration.descend(guess);
  if (!state) iteration.give_up();
  equation.mark_as_followed(*state);
  return std::move(*state);
}

}  // namespace vem
