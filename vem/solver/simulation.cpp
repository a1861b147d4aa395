#include "vem/solver/simulation.hpp"

#include <algorithm>
#include <string>
#include "vem/equation/cell_summaries.hpp"
#include "vem/equation/heat_balance.hpp"
#include "vem/problem/expression_text.hpp"
#include "vem/results/extremes.hpp"
#include "vem/results/left_out.hpp"
#include "vem/results/peak_error.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/results/solution_field.hpp"
#include "vem/stepping/adaptive_steps.hpp"
#include "vem/stepping/checked_steps.hpp"

namespace vem {

namespace {

constexpr int steps_of_a_sketch = 20;

std::shared_ptr<const DiscreteSpace> make_space(Entities entities, const PlacedProblem& placed,
                                                const std::shared_ptr<ElementStore>& store) {
  return {new DiscreteSpace(std::move(entities), placed.selection(), store),
          [mesh = placed.mesh_owner()](const DiscreteSpace* space) { delete space; }};
}

int solves_for_each_matrix(const Problem& problem, const SolveOptions& options) {
  constexpr int of_adaptive_steps = 40;
  if (problem.equation == Equation::poisson) return 1;
  return options.time_scheme == TimeScheme::adaptive ? of_adaptive_steps : options.time_steps;
}

}  // namespace

double memory_for_history(const SolveOptions& options, const Communicator& communicator) {
  constexpr double most_bytes = 500e6;
  return communicator.min(std::min(most_bytes, memory_for_solve(options, communicator) / 16));
}

Simulation::Simulation(Entities entities, const PlacedProblem& placed, const SolveOptions& options,
                       const Progress& progress, const std::shared_ptr<ElementStore>& store)
    : space_(make_space(std::move(entities), placed, store)),
      task_{space_->dofs, placed.model(), placed.selection(), options},
      unknowns_(space_->sharing.number(std::vector<bool>(space_->dofs.free_size(), true)).total),
      is_opened_(placed.is_opened()),
      equation_(*space_, task_, progress),
      evolution_(equation_, solves_for_each_matrix(task_.model.problem, options)),
      twin_(equation_, 2 * options.time_steps) {}

void Simulation::change_loads(bool has_new_source) {
  march_.reset();
  equation_.change_loads(has_new_source);
  evolution_.linear.expect_new_loads();
  is_solved_ = false;
}

void Simulation::change_coefficients() {
  march_.reset();
  sketch_.reset();
  equation_.change_coefficients();
  for (HeatEvolution* evolution : {&evolution_, &twin_}) evolution->linear.expect_new_matrices();
  is_solved_ = false;
}

const State& Simulation::at(double time, const Progress& progress) {
  if (is_steady()) {
    if (!std::exchange(is_solved_, true)) steady_ = evolution_.solve_steady(time, steady_.u, progress);
    steady_.time = time;
    return steady_;
  }
  return march().at(time, progress);
}

March& Simulation::march() {
  if (march_) return *march_;
  const SolveOptions& options = task_.options;
  const Communicator& communicator = space_->mesh().communicator();
  const double end_time = task_.model.problem.end_time;
  const double memory = memory_for_history(options, communicator);

  if (options.time_scheme == TimeScheme::adaptive) {
    march_ = std::make_unique<AdaptiveSteps>(
        evolution_, LoadWatch(equation_.signals(), communicator, end_time, options.time_tolerance), end_time,
        options.time_tolerance, memory);
  } else {
    march_ = std::make_unique<CheckedSteps>(evolution_, twin_, equation_.signals(), communicator, options,
                                            end_time, memory);
  }
  return *march_;
}

bool Simulation::is_sketched() const {
  const Problem& problem = task_.model.problem;
  return !is_steady() && task_.options.time_scheme != TimeScheme::adaptive &&
         task_.options.time_steps > 2 * steps_of_a_sketch && !problem.is_nonlinear() &&
         !mentions(problem.expressions(), "t");
}

const State& Simulation::sketch(double time, const Progress& progress) {
  if (!is_sketched()) return at(time, progress);
  if (!sketch_)
    sketch_ = std::make_unique<FixedSteps>(twin_, TimeScheme::bdf2, task_.model.problem.end_time,
                                           steps_of_a_sketch, 0);
  return sketch_->at(time, progress);
}

std::vector<double> Simulation::telling_times() {
  const Problem& problem = task_.model.problem;
  if (is_steady()) return {problem.steady_time};
  if (is_sketched()) return {0.1 * problem.end_time, 0.3 * problem.end_time, problem.end_time};
  const bool is_adaptive = task_.options.time_scheme == TimeScheme::adaptive;
  const int parts = is_adaptive ? 10 : std::min(10, task_.options.time_steps);
  std::vector<double> times;
  for (int part = 1; part <= parts; ++part)
    times.push_back(problem.end_time * (static_cast<double>(part) / parts));
  // A pulse is at its height as it ends.
  constexpr int most_jumps = 4;
  const LoadWatch loads(equation_.signals(), space_->mesh().communicator(), problem.end_time,
                        task_.options.time_tolerance);
  std::optional<double> jump = 0;
  for (int jumps = 0; jumps < most_jumps && is_adaptive && (jump = loads.next_jump(*jump, problem.end_time));
       ++jumps)
    times.push_back(*jump);
  std::sort(times.begin(), times.end());
  return times;
}

Moment Simulation::moment_of(const State& state) {
  evolution_.return_to(state);
  Moment moment = equation_.moment();
  moment.time = state.time;
  return moment;
}

ErrorMap Simulation::estimate(const State& state, const Progress& progress, const EstimatorWeights& weights) {
  return estimate_error(task_, {moment_of(state), state.u, state.rate, is_steady() || state.time > 0},
                        progress, weights);
}

double Simulation::peak_error(const State& state, const ErrorMap& errors, const Solution& solution) {
  if (!equation_.doubts.singular_rows(solution.balance).empty()) return HUGE_VAL;
  const bool has_stepped = march_ && state.time > 0;
  const double range =
      has_stepped ? march_->range_so_far().width() : solution.extremes.high - solution.extremes.low;
  // What facets lose also counts in the step from the wall to the fluid.
  const double rise = range + largest_film_drop(equation_, solution.balance);
  std::vector<double> held(state.u.size(), NAN);
  equation_.hold(state.time, held);
  return estimate_peak_error(space_->dofs, state.u, held, errors, solution) + solution.facet_error * rise +
         (has_stepped ? march_->error() : 0);
}

std::vector<bool> Simulation::left_out_cells() const {
  const LooseBodies* loose = evolution_.linear.loose_bodies();
  return loose == nullptr ? std::vector<bool>() : loose->left_out_cells();
}

Extremes Simulation::extremes(const State& state) const {
  return find_extremes(space_->dofs, state.u, left_out_cells());
}

void Simulation::describe_solver(Solution& solution, const Progress& progress) {
  LinearStages& linear = evolution_.linear;
  const SolveOptions& options = task_.options;
  if (options.estimate_condition) {
    // Adaptive steps have many matrices, so they report that of a backward Euler step of a tenth of the run.
    const double steps = options.time_scheme == TimeScheme::adaptive
                             ? 10
                             : (options.time_scheme == TimeScheme::bdf2 ? 1.5 : 1) * options.time_steps;
    const double sigma = is_steady() ? 0 : steps / task_.model.problem.end_time;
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
  solution.factorizations = linear.factorizations();
}

Solution Simulation::describe(const State& state, const Progress& progress) {
  const std::vector<std::string> of_steps =
      march_ ? march_->doubts(progress.part(0, 0)) : std::vector<std::string>();
  const Moment moment = moment_of(state);
  const Operators& operators = equation_.operators();
  Solution solution{.time = state.time,
                    .balance = state.balance,
                    .residual = state.residual,
                    .nonlinear_iterations = state.iterations,

                    .left_out_cells = left_out_cells(),
                    .accepted_steps = state.steps,
                    .field = std::make_shared<const SolutionField>(
                        std::shared_ptr<const DofMap>(space_, &space_->dofs), state.u)};
  const auto describe_cells = [&] {
    solution.extremes = extremes(state);
    summarize_cells(task_, moment, operators.summaries, state.u, solution);
    project_cells(task_, moment, state.u, solution, progress.part(0, 0.7));
  };
  if (meter_) {
    describe_cells();
  } else {
    space_->mesh().communicator().run_both(describe_cells,
                                           [&] { meter_ = std::make_unique<BoundaryMeter>(task_, *space_); });
  }
  blank_left_out_cells(space_->mesh(), solution);
  if (is_opened_) solution.cell_vertices = space_->mesh().cell_vertices;

  const PartReadings parts = meter_->read(operators, state.u, state.reactions, moment.irradiation, solution);
  if (!reporter_) reporter_ = std::make_unique<Reporter>(task_);
  solution.report = reporter_->read(operators.accounts, parts, state.u, solution);
  describe_solver(solution, progress.part(0.7, 1));

  DataBounds bounds = equation_.bounds();
  bounds.levels.add(evolution_.initial_range());
  bounds.earlier_width = march_ ? march_->range_so_far().width() : 0;
  equation_.doubts.check_bounds(bounds, solution);
  equation_.doubts.check_absolute_zero(solution);
  equation_.doubts.check_spots(solution.balance);
  equation_.doubts.check_short_circuits(space_->fixed);
  for (const std::string& text : of_steps) equation_.doubts.add(text, text);
  solution.warnings = equation_.doubts.take();

  if (const LooseBodies* loose = evolution_.linear.loose_bodies()) {
    for (const std::string& text : loose->warnings()) solution.warnings.push_back(text);
  }
  return solution;
}

}  // namespace vem
