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
  followed_ = 0;
  equation_.move_to(0, progress.part(0.3, 1));

  const Operators& operators = equation_.operators();
  std::vector<double> excess(state.u.size());
  operators.stiffness.multiply_from(equation_.space().dofs.first_fixed(), state.u, excess);
  for (std::size_t dof = 0; dof < excess.size(); ++dof)
    excess[dof] -= operators.source[dof] + operators.boundary_load[dof];
  find_balance(equation_, excess, state);
  state.balance.storage = state.balance.imbalance();
  return state;
}

State HeatEvolution::solve_from(const Stage& stage, std::span<const double> guess, const Progress& progress) {
  State state;
  if (equation_.is_nonlinear()) {
    followed_ = 0;
    state = iterate(equation_, linear, stage, {guess.begin(), guess.end()}, progress);
    state.serial = followed_ = ++last_serial_;
  } else {
    equation_.move_to(stage.time, progress.part(0, 0.4));
    state = linear.solve(stage.sigma, stage.sigma > 0 ? guess : std::span<const double>(), guess,
                         progress.part(0.4, 1));
  }
  equation_.doubts.check_unmatched_faces(state.balance, state.unmatched_traffic);
  return state;
}

State HeatEvolution::solve(const Stage& stage, const Progress& progress) {
  if (stage.history.shares.size() == 1) return solve_from(stage, stage.history.shares[0].u, progress);
  return solve_from(stage, stage.history.blend(), progress);
}

State HeatEvolution::solve_steady(double time, std::span<const double> guess, const Progress& progress) {
  const DiscreteSpace& space = equation_.space();
  if (!equation_.is_nonlinear() || space.mesh().communicator().any(!guess.empty()))
    return solve_from({time}, guess, progress);
  return solve_from({time}, space.constant(uniform_guess(equation_.task())), progress);
}

double HeatEvolution::bytes_of_a_state() const {
  return 1000 + 24.0 * equation_.space().mesh().communicator().max(equation_.space().dofs.size());
}

void HeatEvolution::return_to(const State& state) {
  if (equation_.is_nonlinear() && (state.serial == 0 || state.serial != followed_)) {
    equation_.follow(state.u);
    followed_ = state.serial;
  }
  // Outputs use the conductivity and the rows of that time, but not its source.
  const Parts& timed = equation_.dependence().on_time;
  if (equation_.is_nonlinear() || timed.matrices || timed.boundary_load) equation_.move_to(state.time, {});
}

}  // namespace vem
