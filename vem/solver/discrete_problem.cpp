#include "vem/solver/discrete_problem.hpp"

#include <algorithm>
#include <utility>

#include "vem/base/memory.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/solver/floating_bodies.hpp"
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
  const double memory = memory_for_solve(options, mesh.communicator());
  require_memory(for_cells, memory, message("The elements of these ", dofs.free_size(), " DOFs"),
                 smaller_solve_advice);
  // At order 1 multigrid adds matrices of several times the size, and above it an incomplete factor.
  const double solver_bytes = dofs.entities().order() == 1 ? 120 : 12;
  return coupling_pattern(dofs, 4 + 8 * matrices + solver_bytes, memory - for_cells, progress);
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
      pattern_(affordable_pattern(dofs_, problem, options, progress.part(0.1, 1))),
      system_(pattern_, dofs_.free_size()),
      solver_(dofs_, sharing_, system_, options, sigma == 0 || changing_.matrices ? 1 : options.time_steps),
      assembled_time_(NAN),
      right_(dofs_.size()),
      scratch_(dofs_.size()),
      doubts_(task_) {}

void DiscreteProblem::assemble(double time, const Parts& parts, const Progress& progress) {
  assembler_.assemble(time, parts, system_, progress);
  doubts_.check_assembly(system_);
  if (!parts.matrices) return;
  is_prepared_ = false;
  condition_.reset();
  if (task_.sigma == 0)
    return refuse_floating_bodies(mesh_, problem_, task_.selection, system_.anchored_cells);
  std::transform(system_.linear.begin(), system_.linear.end(), scratch_.begin(),
                 [](const LinearDof& dof) { return dof.one; });
  capacities_.resize(dofs_.size());
  system_.mass.multiply(scratch_, capacities_);
}

void DiscreteProblem::move_to(double time, const Progress& progress) {
  if (time == assembled_time_) return;
  const Stopwatch clock;
  const bool is_first = std::isnan(std::exchange(assembled_time_, time));
  const Parts parts = is_first ? Parts{true, true, true} : changing_;
  if (parts.matrices || parts.source || parts.boundary_load) assemble(time, parts, progress.part(0, 0.9));
  if (parts.matrices || dirichlet_.depends_on_time()) {
    dirichlet_values_.assign(dofs_.size(), 0);
    dirichlet_.evaluate(time, dirichlet_values_, progress.part(0.9, 1));
    lifting_.resize(dofs_.size());
    system_.stiffness.multiply_rest(dirichlet_values_, lifting_);
  }
  assembly_seconds_ += clock.seconds();
}

void DiscreteProblem::impose_dirichlet(double time, std::span<double> u) { dirichlet_.evaluate(time, u, {}); }

HeatBalance DiscreteProblem::balance(std::span<const double> u, std::span<const double> history,
                                     bool is_solved) {
  std::vector<double> sums;
  for (const Supply& supply : system_.row_supplies) sums.push_back(supply.heat);
  for (const auto& [row, dof, weight] : system_.row_weights) sums[row] -= weight * u[dof];
  const Index rows = count(sums);
  // What a fixed DOF's equation leaves over is the heat that holds it there.
  double unmatched_traffic = 0;
  for (const Index entity : dofs_.fixed_entities()) {
    for (Index dof = dofs_.first(entity); dof < dofs_.first(entity) + entities_.dof_count(entity); ++dof) {
      const double heat = system_.linear[dof].one * (scratch_[dof] - right_[dof]);
      sums[fixed_.rows[entity]] += heat;
      if (fixed_.rows[entity] == rows - 1) unmatched_traffic += std::abs(heat);
    }
  }
  double storage = 0;
  for (std::size_t dof = 0; dof < history.size(); ++dof)
    storage += capacities_[dof] * (u[dof] - history[dof]);
  sums.insert(sums.end(), {system_.total_source.heat,
                           std::transform_reduce(u.begin(), u.end(), system_.reaction.begin(), 0.0),
                           task_.sigma * storage, unmatched_traffic});
  mesh_.communicator().reduce(sums, Communicator::Reduction::sum);
  HeatBalance result{{sums.begin(), sums.begin() + rows}, sums[rows], sums[rows + 1], sums[rows + 2]};
  // The flows of the initial state are rounding if it is at rest.
  if (is_solved) doubts_.check_unmatched_faces(result, sums.back());
  return result;
}

void DiscreteProblem::make_right_side(std::span<const double> history) {
  if (history.empty()) {
    std::fill(right_.begin(), right_.end(), 0);
  } else {
    system_.mass.multiply(history, right_);
  }
  for (Index dof = 0; dof < dofs_.size(); ++dof)
    right_[dof] = task_.sigma * right_[dof] + system_.source[dof] + system_.boundary_load[dof];
  if (dofs_.free_size() == dofs_.first_fixed()) return;
  std::vector<double> condensed(dofs_.size(), 0);
  for (Index dof = dofs_.free_size(); dof < dofs_.first_fixed(); ++dof) condensed[dof] = right_[dof];
  system_.stiffness.multiply_rest(condensed, scratch_);
  for (Index dof = 0; dof < dofs_.size(); ++dof)
    right_[dof] =
        dof >= dofs_.free_size() && dof < dofs_.first_fixed() ? scratch_[dof] : right_[dof] - scratch_[dof];
}

State DiscreteProblem::initial_state(const Progress& progress) {
  InitialValue initial = initial_value(task_, sharing_, progress.part(0, 0.3));
  initial_range_ = initial.range;
  State state{std::move(initial.dofs)};
  move_to(0, progress.part(0.3, 1));
  make_right_side(state.u);
  std::vector<double> skeleton = state.u;
  std::fill(skeleton.begin() + dofs_.free_size(), skeleton.begin() + dofs_.first_fixed(), 0);
  system_.stiffness.multiply_rest(skeleton, scratch_);
  state.balance = balance(state.u, state.u, false);
  state.balance.storage = state.balance.imbalance();
  return state;
}

State DiscreteProblem::solve(double time, std::span<const double> history, const Progress& progress,
                             std::span<const double> guess) {
  move_to(time, progress.part(0, 0.4));
  const Stopwatch clock;
  if (!std::exchange(is_prepared_, true)) solver_.prepare(progress.part(0.4, 0.6));
  make_right_side(history);
  const std::span b = std::span(scratch_).first(dofs_.free_size());
  std::transform(lifting_.begin(), lifting_.begin() + dofs_.free_size(), right_.begin(), b.begin(),
                 [](double lifted, double load) { return load - lifted; });
  sharing_.add_parts(b);

  State state{dirichlet_values_};
  if (!history.empty()) guess = history;
  if (!guess.empty()) std::copy_n(guess.begin(), b.size(), state.u.begin());
  state.residual = solver_.solve(b, std::span(state.u).first(b.size()), progress.part(0.6, 1));
  doubts_.check_residual(state.residual, solver_.error());
  system_.stiffness.multiply_rest(state.u, scratch_);
  for (Index dof = dofs_.free_size(); dof < dofs_.first_fixed(); ++dof)
    state.u[dof] = right_[dof] - scratch_[dof];
  state.balance = balance(state.u, history, true);
  for (std::size_t dof = 0; dof < history.size() && options_.estimate_error; ++dof)
    state.rate.push_back(task_.sigma * (state.u[dof] - history[dof]));
  solve_seconds_ += clock.seconds();
  return state;
}

ErrorMap DiscreteProblem::estimate(double time, const State& state, const Progress& progress) {
  // An empty rank has no rate at any step.
  const bool is_solved = task_.sigma == 0 || mesh_.communicator().any(!state.rate.empty());
  return estimate_error(task_, {time, state.u, state.rate, is_solved}, progress);
}

Solution DiscreteProblem::describe(double time, const State& state, const Progress& progress) {
  // Fluxes use the conductivity of that time.
  if (changing_.matrices) move_to(time, progress.part(0, 0));
  Solution solution{time};
  assembler_.summarize_cells(system_, state.u, solution);
  project_cells(dofs_, problem_, options_, state.u, solution, progress.part(0, 0.7));
  if (options_.estimate_condition && !condition_) {
    if (!std::exchange(is_prepared_, true)) solver_.prepare(progress.part(0.7, 0.7));
    condition_ = solver_.estimate_condition(progress.part(0.7, 1));
  }
  solution.condition_number = condition_;
  solution.balance = state.balance;
  solution.residual = state.residual;
  solution.dofs = solver_.size();
  solution.linear_solver = solver_.name();
  solution.iterations = solver_.iterations();
  solution.factorizations = solver_.preparations();
  solution.assembly_seconds = assembly_seconds_;
  solution.solve_seconds = solve_seconds_;
  DataBounds bounds = assembler_.bounds();
  bounds.levels.add(dirichlet_.range());
  bounds.levels.add(initial_range_);
  doubts_.check_bounds(bounds, solution);
  solution.warnings = doubts_.take();
  return solution;
}

}  // namespace vem
