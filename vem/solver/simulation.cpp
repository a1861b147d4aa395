#include "vem/solver/simulation.hpp"

#include <algorithm>
#include <string>
#include "vem/equation/cell_summaries.hpp"
#include "vem/results/extremes.hpp"
#include "vem/results/left_out.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/stepping/fixed_steps.hpp"

namespace vem {

double memory_for_history(const SolveOptions& options, const Communicator& communicator) {
  constexpr double most_bytes = 500e6;
  return communicator.min(std::min(most_bytes, memory_for_solve(options, communicator) / 16));
}

Simulation::Simulation(Entities entities, const PlacedProblem& placed, const SolveOptions& options,
                       const Progress& progress)
    : space_(std::move(entities), placed.selection()),
      task_{space_.dofs, placed.model(), placed.selection(), options},
      unknowns_(space_.sharing.number(std::vector<bool>(space_.dofs.free_size(), true)).total),
      equation_(space_, task_, progress),
      evolution_(equation_, is_steady() ? 1 : options.time_steps) {}

void Simulation::change_loads(bool has_new_source) {
  equation_.change_loads(has_new_source);
  evolution_.linear.expect_new_loads();
  march_.reset();
  is_solved_ = false;
}

const State& Simulation::at(double time, const Progress& progress) {
  if (is_steady()) {
    if (!std::exchange(is_solved_, true)) steady_ = evolution_.solve_steady(time, steady_.u, progress);
    steady_.time = time;
    return steady_;
  }
  const SolveOptions& options = task_.options;
  if (!march_)
    march_ = std::make_unique<FixedSteps>(evolution_, options.time_scheme, task_.model.problem.end_time,
                                          options.time_steps,
                                          memory_for_history(options, space_.mesh().communicator()));
  return march_->at(time, progress);
}

Moment Simulation::moment_of(const State& state) {
  evolution_.return_to(state);
  return {state.time, equation_.moment().temperature};
}

ErrorMap Simulation::estimate(const State& state, const Progress& progress) {
  return estimate_error(task_, {moment_of(state), state.u, state.rate, is_steady() || state.time > 0},
                        progress);
}

std::vector<bool> Simulation::left_out_cells() const {
  const LooseBodies* loose = evolution_.linear.loose_bodies();
  return loose == nullptr ? std::vector<bool>() : loose->left_out_cells();
}

Extremes Simulation::extremes(const State& state) const {
  return find_extremes(space_.dofs, state.u, left_out_cells());
}

void Simulation::describe_solver(Solution& solution, const Progress& progress) {
  LinearStages& linear = evolution_.linear;
  const SolveOptions& options = task_.options;
  if (options.estimate_condition) {
    const double sigma = is_steady() ? 0
                                     : (options.time_scheme == TimeScheme::bdf2 ? 1.5 : 1) *
                                           options.time_steps / task_.model.problem.end_time;
    if (condition_.first != equation_.matrix_version())
      condition_ = {equation_.matrix_version(), linear.system(sigma).estimate_condition(progress)};
    solution.condition_number = condition_.second;
  }
  solution.dofs = unknowns_;
  solution.assembly_seconds = equation_.assembly_seconds;
  solution.solve_seconds = linear.seconds;
  const CheckedSolver* solver = linear.solver();
  solution.linear_solver = solver == nullptr ? "None" : solver->name();
  solution.iterations = solver == nullptr ? 0 : solver->iterations();
  solution.factorizations = solver == nullptr ? 0 : solver->preparations();
}

Solution Simulation::describe(const State& state, const Progress& progress) {
  const Moment moment = moment_of(state);
  const Operators& operators = equation_.operators();
  Solution solution{.time = state.time,
                    .balance = state.balance,
                    .residual = state.residual,
                    .nonlinear_iterations = state.iterations,
                    .extremes = extremes(state),
                    .left_out_cells = left_out_cells()};
  summarize_cells(task_, moment, operators.summaries, state.u, solution);
  project_cells(task_, moment, state.u, solution, progress.part(0, 0.7));
  blank_left_out_cells(space_.mesh(), solution);
  if (!meter_) meter_ = std::make_unique<BoundaryMeter>(task_, space_.sharing);
  meter_->read(operators, state.u, state.reactions, solution);
  describe_solver(solution, progress.part(0.7, 1));

  DataBounds bounds = equation_.bounds();
  bounds.levels.add(evolution_.initial_range());
  equation_.doubts.check_bounds(bounds, solution);
  equation_.doubts.check_absolute_zero(solution);
  solution.warnings = equation_.doubts.take();
  if (const LooseBodies* loose = evolution_.linear.loose_bodies()) {
    for (const std::string& text : loose->warnings()) solution.warnings.push_back(text);
  }
  return solution;
}

}  // namespace vem
