#include "vem/solver/discrete_problem.hpp"

#include <algorithm>
#include <utility>

#include "vem/base/joint_release.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/results/extremes.hpp"
#include "vem/results/left_out.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/solver/first_guess.hpp"
#include "vem/solver/initial_value.hpp"

namespace vem {
namespace {

/// Refuses a problem whose matrices would not fit, before any is made.
Pattern affordable_pattern(const DofMap& dofs, const Problem& problem, const SolveOptions& options,
                           const Progress& progress) {
  const Mesh& mesh = dofs.mesh();
  const double matrices = problem.equation == Equation::heat ? 2 : 1;
  double cell_dofs = 0;
  double largest = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    cell_dofs += dofs.cell_dof_count(cell);
    largest = std::max<double>(largest, dofs.cell_dof_count(cell));
  }
  const double for_cells = 36 * cell_dofs + 8 * matrices * largest * largest * thread_count();
  release_dropped(mesh.communicator());
  const double memory = memory_for_solve(options, mesh.communicator());
  require_memory(for_cells, memory, message("The elements of these ", dofs.free_size(), " DOFs"),
                 smaller_solve_advice);
  // At order 1 multigrid adds matrices of several times the size, and above it an incomplete factor.
  const double solver_bytes = dofs.entities().order() == 1 ? 120 : 12;
  return coupling_pattern(dofs, 4 + 8 * matrices + solver_bytes, memory - for_cells, progress);
}

/// For each row, the sum over its pairs of blocks of the net heat that passes. Within a block there is no
/// telling one side from the other, so there each face counts on its own.
std::vector<double> contact_flows(const Discretization& task, const System& system,
                                  std::span<const double> u) {
  const Problem& problem = task.problem;
  if (!problem.has_rows(BoundaryType::contact)) return {};
  const Mesh& mesh = task.dofs.mesh();
  std::vector<double> of_gaps(problem.gaps.size(), 0);
  for (const auto& [cell, dof, weight, face] : system.gap_weights)
    of_gaps[cell - solid_cell_count(mesh, problem)] += weight * u[dof];
  Index channels = 0;
  for (const Gap& gap : problem.gaps) channels = std::max(channels, gap.channel + 1);
  std::vector<double> of_channels(mesh.communicator().max(channels), 0);
  std::vector<GlobalIndex> channel_rows(of_channels.size(), 0);
  std::vector<double> of_rows(task.selection.rows.size(), 0);
  for (std::size_t i = 0; i < of_gaps.size(); ++i) {
    const Gap& gap = problem.gaps[i];
    if (gap.channel == none) {
      of_rows[gap.row] += std::abs(of_gaps[i]);
    } else {
      of_channels[gap.channel] += gap.is_reversed ? -of_gaps[i] : of_gaps[i];
      channel_rows[gap.channel] = gap.row;
    }
  }
  for (auto* sums : {&of_rows, &of_channels}) mesh.communicator().reduce(*sums, Communicator::Reduction::sum);
  mesh.communicator().reduce(channel_rows, Communicator::Reduction::max);
  for (std::size_t i = 0; i < of_channels.size(); ++i) of_rows[channel_rows[i]] += std::abs(of_channels[i]);
  return of_rows;
}

GlobalIndex free_moments_of_gaps(const DofMap& dofs, const Problem& problem) {
  const Entities& entities = dofs.entities();
  if (!problem.has_rows(BoundaryType::contact) || entities.order() == 1 || entities.space() != Space::full)
    return 0;
  const Mesh& mesh = dofs.mesh();
  GlobalIndex sum = 0;
  for (Index cell = solid_cell_count(mesh, problem); cell < mesh.cell_count(); ++cell)
    sum += entities.dof_count(entities.at(mesh.dimension, cell));
  return mesh.communicator().sum(sum);
}

}  // namespace

DiscreteProblem::DiscreteProblem(Entities entities, const Problem& problem, const RowSelection& selection,
                                 const SolveOptions& options, double sigma, const Progress& progress)
    : mesh_(entities.mesh()),
      problem_(problem),
      options_(options),
      entities_(std::move(entities)),
      fixed_(entities_, selection),
      dofs_(entities_, fixed_.flags()),
      task_{dofs_, problem, selection, options, sigma},
      sharing_(dofs_),
      assembler_(task_),
      dirichlet_(task_, sharing_, fixed_),
      changing_(assembler_.parts_that_depend_on_time()),
      with_temperature_(assembler_.parts_that_depend_on_temperature()),
      pattern_(affordable_pattern(dofs_, problem, options, progress.part(0.1, 1))),
      system_(pattern_, dofs_.free_size()),
      solver_(dofs_, sharing_, system_, options,
              sigma == 0 || (changing_ | with_temperature_).matrices ? 1 : options.time_steps),
      assembled_time_(NAN),
      idle_unknowns_(free_moments_of_gaps(dofs_, problem)),
      right_(dofs_.size()),
      scratch_(dofs_.size()),
      doubts_(task_) {}

void DiscreteProblem::change_loads(bool has_new_source) {
  outdated_ = outdated_ | Parts{.source = has_new_source, .boundary_load = true};
  assembler_.reread(outdated_);
  dirichlet_.reread();
  changing_ = assembler_.parts_that_depend_on_time();
  doubts_.forget();
  has_new_loads_ = true;
  assembly_seconds_ = solve_seconds_ = 0;
}

void DiscreteProblem::assemble(double time, const Parts& parts, const Progress& progress) {
  assembler_.assemble(time, parts, system_, progress);
  doubts_.check_assembly(system_);
  if (!parts.matrices) return;
  is_prepared_ = false;
  condition_.reset();
  if (task_.sigma == 0) {
    loose_.emplace(task_, system_);
    return;
  }
  std::transform(system_.linear.begin(), system_.linear.end(), scratch_.begin(),
                 [](const LinearDof& dof) { return dof.one; });
  capacities_.resize(dofs_.size());
  system_.mass.multiply(scratch_, capacities_);
}

void DiscreteProblem::move_to(double time, const Progress& progress) {
  const bool follows_temperature = std::exchange(has_new_temperature_, false);
  const Parts outdated = std::exchange(outdated_, {});
  const bool has_moved = std::exchange(assembled_time_, time) != time;
  if (!has_moved && !follows_temperature && !outdated.boundary_load) return;
  const Stopwatch clock;
  const Parts parts = outdated | (has_moved ? changing_ : Parts()) | with_temperature_;
  if (parts.matrices || parts.source || parts.boundary_load) assemble(time, parts, progress.part(0, 0.9));
  if (parts.matrices || outdated.boundary_load || dirichlet_.depends_on_time()) {
    dirichlet_values_.assign(dofs_.size(), 0);
    dirichlet_.evaluate(time, dirichlet_values_, progress.part(0.9, 1));
    lifting_.resize(dofs_.size());
    system_.stiffness.multiply_rest(dirichlet_values_, lifting_);
  }
  assembly_seconds_ += clock.seconds();
}

void DiscreteProblem::impose_dirichlet(double time, std::span<double> u) { dirichlet_.evaluate(time, u, {}); }

void DiscreteProblem::find_balance(State& state, std::span<const double> history) {
  const std::vector<double>& u = state.u;
  std::vector<double> sums;
  for (const Supply& supply : system_.row_supplies) sums.push_back(supply.heat);
  double source = system_.total_source.heat;
  for (const auto& [row, dof, weight, face] : system_.row_weights)
    (row == none ? source : sums[row]) -= weight * u[dof];
  const Index rows = count(sums);
  // What a fixed DOF's equation leaves over is the heat that holds it there.
  double unmatched_traffic = 0;
  for (const Index entity : dofs_.fixed_entities()) {
    for (Index dof = dofs_.first(entity); dof < dofs_.first(entity) + entities_.dof_count(entity); ++dof) {
      const double heat = system_.linear[dof].one * (scratch_[dof] - right_[dof]);
      state.reactions.push_back(heat);
      sums[fixed_.rows[entity]] += heat;
      if (fixed_.rows[entity] == rows - 1) unmatched_traffic += std::abs(heat);
    }
  }
  double storage = 0;
  for (std::size_t dof = 0; dof < history.size(); ++dof)
    storage += capacities_[dof] * (u[dof] - history[dof]);
  sums.insert(sums.end(), {source, std::transform_reduce(u.begin(), u.end(), system_.reaction.begin(), 0.0),
                           task_.sigma * storage, unmatched_traffic});
  mesh_.communicator().reduce(sums, Communicator::Reduction::sum);
  unmatched_traffic_ = sums.back();
  state.balance = {{sums.begin(), sums.begin() + rows},
                   sums[rows],
                   sums[rows + 1],
                   sums[rows + 2],
                   contact_flows(task_, system_, u)};
}

void DiscreteProblem::make_right_side(std::span<const double> history) {
  if (history.empty()) {
    std::fill(right_.begin(), right_.end(), 0);
  } else {
    system_.mass.multiply(history, right_);
  }
  for (Index dof = 0; dof < dofs_.size(); ++dof)
    right_[dof] = task_.sigma * right_[dof] + system_.source[dof] + system_.boundary_load[dof];
  if (loose_) loose_->balance(system_, right_);
  if (dofs_.free_size() == dofs_.first_fixed()) return;
  std::vector<double> condensed(dofs_.size(), 0);
  for (Index dof = dofs_.free_size(); dof < dofs_.first_fixed(); ++dof) condensed[dof] = right_[dof];
  system_.stiffness.multiply_rest(condensed, scratch_);
  for (Index dof = 0; dof < dofs_.size(); ++dof)
    right_[dof] =
        dof >= dofs_.free_size() && dof < dofs_.first_fixed() ? scratch_[dof] : right_[dof] - scratch_[dof];
}

State DiscreteProblem::initial_state(const Progress& progress) {
  if (with_temperature_.matrices) assume_initial_temperature(task_);
  InitialValue initial = initial_value(task_, sharing_, progress.part(0, 0.3));
  initial_range_ = initial.range;
  State state{std::move(initial.dofs)};
  if (with_temperature_.matrices) follow(state.u);
  move_to(0, progress.part(0.3, 1));
  make_right_side(state.u);
  std::vector<double> skeleton = state.u;
  std::fill(skeleton.begin() + dofs_.free_size(), skeleton.begin() + dofs_.first_fixed(), 0);
  system_.stiffness.multiply_rest(skeleton, scratch_);
  find_balance(state, state.u);
  state.balance.storage = state.balance.imbalance();
  return state;
}

State DiscreteProblem::solve(double time, std::span<const double> history, const Progress& progress,
                             std::span<const double> guess) {
  if (task_.sigma > 0) guess = history;
  State state;
  if (!with_temperature_.matrices) {
    state = solve_linear(time, history, guess, progress);
  } else if (mesh_.communicator().any(!guess.empty())) {
    state = iterate(time, history, {guess.begin(), guess.end()}, progress);
  } else {
    state = iterate(time, history, constant_dofs(dofs_, uniform_guess(task_)), progress);
  }
  doubts_.check_unmatched_faces(state.balance, unmatched_traffic_);
  return state;
}

State DiscreteProblem::solve_linear(double time, std::span<const double> history,
                                    std::span<const double> guess, const Progress& progress) {
  move_to(time, progress.part(0, 0.4));
  const Stopwatch clock;
  if (!std::exchange(is_prepared_, true))
    solver_.prepare(progress.part(0.4, 0.6), with_temperature_.matrices);
  make_right_side(history);
  const std::span b = std::span(scratch_).first(dofs_.free_size());
  std::transform(lifting_.begin(), lifting_.begin() + dofs_.free_size(), right_.begin(), b.begin(),
                 [](double lifted, double load) { return load - lifted; });
  sharing_.add_parts(b);

  State state{dirichlet_values_};
  if (!guess.empty()) std::copy_n(guess.begin(), b.size(), state.u.begin());
  if (std::exchange(has_new_loads_, false) && task_.sigma == 0)
    solver_.fit_guess(b, std::span(state.u).first(b.size()));
  state.residual = solver_.solve(b, std::span(state.u).first(b.size()), progress.part(0.6, 1));
  doubts_.check_residual(state.residual, solver_.error());
  system_.stiffness.multiply_rest(state.u, scratch_);
  for (Index dof = dofs_.free_size(); dof < dofs_.first_fixed(); ++dof)
    state.u[dof] = right_[dof] - scratch_[dof];
  if (loose_) loose_->level(system_, guess, state.u);
  find_balance(state, history);
  for (std::size_t dof = 0; dof < history.size(); ++dof)
    state.rate.push_back(task_.sigma * (state.u[dof] - history[dof]));
  solve_seconds_ += clock.seconds();
  return state;
}

ErrorMap DiscreteProblem::estimate(double time, const State& state, const Progress& progress) {
  return_to(time, state);
  // An empty rank has no rate at any step.
  const bool is_solved = task_.sigma == 0 || mesh_.communicator().any(!state.rate.empty());
  return estimate_error(task_, {time, state.u, state.rate, is_solved}, progress);
}

Extremes DiscreteProblem::extremes(const State& state) const {
  return find_extremes(dofs_, state.u, loose_ ? loose_->left_out_cells() : std::vector<bool>());
}

Solution DiscreteProblem::describe(double time, const State& state, const Progress& progress) {
  return_to(time, state);
  // Fluxes use the conductivity and the rows of that time.
  if (changing_.matrices || changing_.boundary_load) move_to(time, progress.part(0, 0));
  Solution solution{time};
  assembler_.summarize_cells(system_, state.u, solution);
  if (loose_) solution.left_out_cells = loose_->left_out_cells();
  project_cells(dofs_, problem_, options_, state.u, solution, progress.part(0, 0.7));
  blank_left_out_cells(mesh_, solution);
  solution.extremes = extremes(state);
  if (options_.estimate_condition && !condition_) {
    if (!std::exchange(is_prepared_, true)) solver_.prepare(progress.part(0.7, 0.7));
    condition_ = solver_.estimate_condition(progress.part(0.7, 1));
  }
  if (options_.estimate_condition) solution.condition_number = condition_;
  solution.balance = state.balance;
  if (!meter_) meter_.emplace(task_, sharing_);
  meter_->read(system_, state.u, state.reactions, solution);
  solution.residual = state.residual;
  solution.dofs = unknowns();
  solution.nonlinear_iterations = state.iterations;
  solution.linear_solver = solver_.name();
  solution.iterations = solver_.iterations();
  solution.factorizations = solver_.preparations();
  solution.assembly_seconds = assembly_seconds_;
  solution.solve_seconds = solve_seconds_;
  DataBounds bounds = assembler_.bounds();
  bounds.levels.add(dirichlet_.range());
  bounds.levels.add(initial_range_);
  doubts_.check_bounds(bounds, solution);
  doubts_.check_absolute_zero(solution);
  solution.warnings = doubts_.take();
  for (const std::string& text : loose_ ? loose_->warnings() : std::vector<std::string>())
    solution.warnings.push_back(text);
  return solution;
}

}  // namespace vem
