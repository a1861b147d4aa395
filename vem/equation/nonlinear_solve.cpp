#include "vem/equation/nonlinear_solve.hpp"

#include <algorithm>
#include <iomanip>

#include "vem/equation/anderson.hpp"
#include "vem/problem/expression.hpp"

namespace vem {
namespace {

constexpr int most_iterations = 100;
// Of the change in one iteration, as shares of the range of u. The second holds once the change stops
// falling.
constexpr double tolerance_for_change = 1e-8;
constexpr double tolerance_for_noise = 1e-6;
// Below this ratio of changes the iteration is Newton's or as good, and acceleration would only disturb it.
constexpr double fast_ratio = 0.1;
// A step after which the change has grown by this factor was too long.
constexpr double harmful_ratio = 2;

/// Judges the changes that the iterations make.
class Convergence {
 public:
  explicit Convergence(const DofMap& dofs) : dofs_(dofs) {}

  /// Returns whether the iteration may stop.
  bool measure(std::span<const double> before, std::span<const double> after) {
    const Mesh& mesh = dofs_.mesh();
    std::array<double, 3> greatest{0, -HUGE_VAL, -HUGE_VAL};
    for (const Index entity : dofs_.ordered_entities()) {
      const Index first = dofs_.first(entity);
      if (entity < mesh.vertex_count())
        greatest = {greatest[0], std::max(greatest[1], after[first]), std::max(greatest[2], -after[first])};

      for (Index dof = first; dof < first + dofs_.entities().dof_count(entity); ++dof)
        greatest[0] = std::max(greatest[0], std::abs(after[dof] - before[dof]));
    }
    mesh.communicator().reduce(greatest, Communicator::Reduction::max);
    change = greatest[0];
    if (first_change_ == 0) first_change_ = change;
    // A body at one temperature has no range.
    const double scale = std::max({greatest[1] + greatest[2], 1e-3 * std::max(greatest[1], greatest[2]),
                                   1e-6 * std::min(first_change_, 1.0)});
    stalls_ = change < least_change_ / 2 ? 0 : stalls_ + 1;
    least_change_ = std::min(least_change_, change);
    return change <= (stalls_ > 3 ? tolerance_for_noise : tolerance_for_change) * scale;
  }

  /// The greatest in any DOF.
  double change = 0;

 private:
  const DofMap& dofs_;
  double first_change_ = 0;
  double least_change_ = HUGE_VAL;
  int stalls_ = 0;
};

[[noreturn]] void give_up(const Problem& problem, double time, int iterations, double change,
                          const std::string& obstacle) {
  const bool is_transient = problem.equation == Equation::heat;
  fail("The iteration for T() and radiation does not converge", is_transient ? message(" at t = ", time) : "",
       ": after ", iterations, " iterations u still changes by ", std::setprecision(3), change, ". ",
       is_transient
           ? "Use more TimeSteps"
           : "There may be no steady state, as when a source grows with T() faster than the body sheds "
             "heat. Try Equation \"Heat\"",
       ", and smooth any steps in T().", obstacle.empty() ? "" : " On the way: " + obstacle);
}

}  // namespace

// Sources, fluxes and radiation are replaced by their tangents, which is Newton's method. Coefficients are
// taken at the last iterate, which keeps the matrix symmetric, and acceleration makes up for that.
State iterate(HeatEquation& equation, LinearStages& linear, const Stage& stage, std::vector<double> u,
              const Progress& progress) {
  const Problem& problem = equation.task().model.problem;
  const DiscreteSpace& space = equation.space();
  const std::vector<double> history = stage.history.blend();
  const std::vector<std::string> texts = problem.expressions();
  // For radiation alone Newton's method falls steadily towards the answer after its first step.
  const bool is_newton = std::none_of(texts.begin(), texts.end(), mentions_temperature);
  Convergence convergence(space.dofs);
  Anderson anderson(space.sharing);
  std::vector<double> accepted;
  double accepted_change = HUGE_VAL;
  std::string obstacle;
  const auto step_back = [&] {
    for (std::size_t dof = 0; dof < u.size(); ++dof) u[dof] = (u[dof] + accepted[dof]) / 2;
  };
  // Only in the first iteration is a failure the data's own fault.
  const auto succeeds = [&](int iteration, const std::function<void()>& work) {
    try {
      space.mesh().communicator().together(work);
      return true;
    } catch (const Error& error) {
      obstacle = error.what();
      if (iteration == 1 || obstacle.starts_with(Aborted().what())) throw;
      return false;
    }
  };
  Progress rest = progress;
  for (int iteration = 1; iteration <= most_iterations; ++iteration, rest = rest.part(0.2, 1)) {
    const Progress round = rest.part(0, 0.2);
    round.report(0);
    equation.follow(u);
    // A step may have left the temperatures for which the data makes sense.
    if (!succeeds(iteration, [&] { equation.move_to(stage.time, round.part(0, 0.4)); })) {
      step_back();
      continue;
    }
    State state;
    if (!succeeds(iteration, [&] { state = linear.solve(stage.sigma, history, u, round.part(0.4, 1)); }))
      give_up(problem, stage.time, iteration, convergence.change, obstacle);
    if (convergence.measure(u, state.u)) {
      state.iterations = iteration;

      return state;
    }
    if (!is_newton && convergence.change > harmful_ratio * accepted_change) {
      step_back();
      continue;
    }
    const bool is_fast = convergence.change < fast_ratio * std::exchange(accepted_change, convergence.change);
    if (!is_newton) anderson.record(u, state.u);
    accepted = std::exchange(u, is_newton || is_fast ? std::move(state.u) : anderson.next());
  }
  give_up(problem, stage.time, most_iterations, convergence.change, obstacle);
}

}  // namespace vem
