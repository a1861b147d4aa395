#include "vem/equation/heat_evolution.hpp"

#include <cstddef>
#include <utility>
#include <vector>
#include "vem/equation/first_guess.hpp"
#include "vem/equation/heat_balance.hpp"
#include "vem/equation/initial_value.hpp"
#include "vem/equation/nonlinear_solve.hpp"

namespace vem {

State HeatEvolution::initial_state(const Progress& progress) {
  InitialValue initial = initial_value(equation_.task(), equation_.space(), progress.part(0, 0.3));
  initial_range_ = initial.range;
  State state{0, std::move(initial.dofs)};
  if (equation_.is_nonlinear()) equation_.follow(state.u);
  equation_.move_to(0, progress.part(0.3, 1));

  const Operators& operators = equation_.operators();
  std::vector<double> excess(state.u.size());
  operators.stiffness.multiply_from(equation_.space().dofs.first_fixed(), state.u, excess);
  for (std::size_t dof = 0; dof < excess.size(); ++dof)
    excess[dof] -= operators.source[dof] + operators.boundary_load[dof];
  find_balance(equation_, 0, excess, state);
  state.balance.storage = state.balance.imbalance();
  return state;
}

State HeatEvolution::solve_from(const Stage& stage, std::span<const double> h, std::span<const double> guess,
                                const Progress& progress) {
  if (!equation_.is_nonlinear()) equation_.move_to(stage.time, progress.part(0, 0.4));
  State state = equation_.is_nonlinear()
                    ? iterate(equation_, linear, stage, {guess.begin(), guess.end()}, progress)
                    : linear.solve(stage.sigma, h, guess, progress.part(0.4, 1));
  equation_.doubts.check_unmatched_faces(state.balance, state.unmatched_traffic);
  return state;
}

State HeatEvolution::solve(const Stage& stage, const Progress& progress) {
  const std::vector<double> blend =
      stage.history.shares.size() > 1 ? stage.history.blend() : std::vector<double>();
  const std::span<const double> h = stage.history.shares.size() > 1 ? blend : stage.history.shares[0].u;
  return solve_from(stage, h, stage.guess.empty() ? h : stage.guess, progress);
}

State HeatEvolution::solve_steady(double time, std::span<const double> guess, const Progress& progress) {
  const DiscreteSpace& space = equation_.space();
  if (!equation_.is_nonlinear() || space.mesh().communicator().any(!guess.empty()))
    return solve_from({time}, {}, guess, progress);
  return solve_from({time}, {}, space.constant(uniform_guess(equation_.task())), progress);
}

std::vector<double> HeatEvolution::damp(double sigma, const State& state, const History& others,
                                        const Progress& progress) {
  if (stores_latent_heat()) {
    equation_.follow(state.u, others);
    equation_.move_to(state.time, progress.part(0, 0));
  }
  std::vector<double> difference = others.blend();
  std::transform(state.u.begin(), state.u.end(), difference.begin(), difference.begin(), std::minus<>());
  return linear.damp(sigma, difference, progress);
}

Range HeatEvolution::range_of(std::span<const double> u) const {
  const std::vector<LinearDof>& dofs = equation_.operators().linear;
  std::array<double, 2> extremes{-HUGE_VAL, -HUGE_VAL};
  for (std::size_t dof = 0; dof < u.size(); ++dof) {
    // Higher moments are no temperatures.
    if (dofs[dof].one > 0.5) extremes = {std::max(extremes[0], -u[dof]), std::max(extremes[1], u[dof])};
  }
  equation_.space().mesh().communicator().reduce(extremes, Communicator::Reduction::max);
  return {-extremes[0], extremes[1]};
}

double HeatEvolution::size_of(std::span<const double> v) const {
  double largest = 0;
  for (const double value : v) largest = std::max(largest, std::abs(value));
  return equation_.space().mesh().communicator().max(largest);
}

double HeatEvolution::bytes_of_a_state() const {
  return 1000 + 32.0 * equation_.space().mesh().communicator().max(equation_.space().dofs.size());
}

void HeatEvolution::return_to(const State& state) {
  if (equation_.is_nonlinear() && !equation_.follows(state)) equation_.follow(state.u);
  if (equation_.is_nonlinear() || equation_.dependence().on_time.any()) equation_.move_to(state.time, {});
}

}  // namespace vem
