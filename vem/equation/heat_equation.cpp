#include "vem/equation/heat_equation.hpp"

#include <algorithm>
#include <utility>
#include "vem/base/joint_release.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/equation/checked_solver.hpp"
#include "vem/results/postprocess.hpp"

namespace vem {
namespace {

/// Refuses a problem whose matrices would not fit, before any is made.
Pattern affordable_pattern(const Discretization& task, const Progress& progress) {
  const DofMap& dofs = task.dofs;
  const Mesh& mesh = dofs.mesh();
  const double matrices = task.model.problem.equation == Equation::heat ? 3 : 1;
  double cell_dofs = 0;
  double largest = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    cell_dofs += dofs.cell_dof_count(cell);
    largest = std::max<double>(largest, dofs.cell_dof_count(cell));
  }
  const double for_cells = 36 * cell_dofs + 8 * matrices * largest * largest * thread_count();
  release_dropped(mesh.communicator());
  const double memory = memory_for_solve(task.options, mesh.communicator());
  require_memory(for_cells, memory, message("The elements of these ", dofs.free_size(), " DOFs"),
                 smaller_solve_advice);
  // At order 1 multigrid adds matrices of several times the size, and above it an incomplete factor.
  const double solver_bytes = dofs.entities().order() == 1 ? 60 : 12;
  Pattern pattern = clique_pattern(dofs.cell_nodes(), dofs.node_starts(), dofs.free_size(),
                                   4 + 8 * matrices + solver_bytes, memory - for_cells, progress);
  pattern.tree = dofs.tree();
  return pattern;
}

}  // namespace

HeatEquation::HeatEquation(const DiscreteSpace& space, const Discretization& task, const Progress& progress)
    : doubts(task),
      space_(space),
      task_(task),
      assembler_(task),
      dependence_(assembler_.dependence()),
      dirichlet_(task, space.sharing, space.fixed),
      pattern_(affordable_pattern(task, progress.part(0.1, 1))),
      operators_(pattern_, space.dofs.free_size()),
      needs_temperature_(task.model.problem.has_rows(BoundaryType::radiation) ||
                         task.model.problem.uses_temperature()) {
  if (task.model.problem.has_rows(BoundaryType::enclosure_radiation))
    irradiation_ = std::make_unique<Irradiation>(
        task, memory_for_solve(task.options, space.mesh().communicator()), progress.part(1, 1));
  read_signals();
}

void HeatEquation::read_signals() {
  if (task_.model.problem.equation == Equation::heat) signals_ = find_signals(task_.model, task_.selection);
}

Parts HeatEquation::parts_that_differ(double from, double to) const {
  if (task_.model.problem.equation != Equation::heat) return dependence_.on_time;
  Parts parts;
  for (const Signal& signal : signals_) {
    if (signal.values || signal.curve(from) == signal.curve(to)) continue;
    const bool is_source = signal.role == Signal::Role::source;
    parts = parts | Parts{signal.role == Signal::Role::coefficient, is_source, !is_source};
  }
  return parts & dependence_.on_time;
}

void HeatEquation::change_loads(bool has_new_source) {
  outdated_ = outdated_ | Parts{.source = has_new_source, .boundary_load = true};
  assembler_.reread(outdated_);
  dirichlet_.reread();
  dependence_ = assembler_.dependence();
  read_signals();
  doubts.forget();
  assembly_seconds = 0;
}

void HeatEquation::change_coefficients() {
  assembler_.reread_all();
  outdated_.matrices = true;
  operators_.summaries = {};
  operators_.suspects = {};
  change_loads(true);
}

void HeatEquation::follow(std::span<const double> u, const History& history) {
  const Stopwatch clock;
  u_.assign(u.begin(), u.end());
  history_ = history;
  conductivity_factors_.clear();
  followed_ = 0;
  if (needs_temperature_) temperature_ = temperature_of(space_.dofs, u);
  outdated_ = outdated_ | dependence_.on_temperature;
  assembly_seconds += clock.seconds();
}

void HeatEquation::move_to(double time, const Progress& progress) {
  const Stopwatch clock;
  const bool has_moved = time_ != time;
  const bool must_hold = outdated_.boundary_load || (has_moved && dirichlet_.depends_on_time());
  if (has_moved && !std::isnan(time_)) outdated_ = outdated_ | parts_that_differ(time_, time);
  time_ = time;
  // A tangent's matrix and load belong together.
  if (outdated_.any()) outdated_ = outdated_ | dependence_.on_temperature;
  if (must_hold) {
    held_values_.assign(space_.dofs.size(), 0);
    dirichlet_.evaluate(time, held_values_, progress.part(0, 0.1));
    ++held_version_;
  }
  if (outdated_.any()) {
    matrix_version_ += outdated_.matrices ? 1 : 0;
    if (irradiation_) irradiation_->update(moment());
    assembler_.assemble(moment(), outdated_, operators_, progress.part(0.1, 1));
    doubts.check_assembly(operators_);
    outdated_ = {};
  }
  assembly_seconds += clock.seconds();
}

void HeatEquation::hold(double time, std::span<double> u) {
  const std::vector<double> before(u.begin(), u.end());
  dirichlet_.evaluate(time, u, {});
  for (const Index entity : space_.dofs.fixed_entities()) {
    const Index first = space_.dofs.first(entity);
    if (task_.selection.floats(space_.fixed.rows[entity]))
      std::copy_n(&before[first], space_.entities.dof_count(entity), &u[first]);
  }
}

std::vector<double> HeatEquation::residual(double sigma, std::span<const double> h) const {
  std::vector<double> result(u_.size());
  std::vector<double> stored(u_.size(), 0);
  if (sigma > 0) {
    std::transform(u_.begin(), u_.end(), h.begin(), result.begin(), std::minus<>());
    operators_.mass.multiply(result, stored);
    add_term(operators_.latent, stored);
  }
  operators_.stiffness.multiply(u_, result);
  for (std::size_t dof = 0; dof < result.size(); ++dof)
    result[dof] += sigma * stored[dof] - operators_.source[dof] - operators_.boundary_load[dof];
  return result;
}

SparseMatrix HeatEquation::matrix(double sigma) {
  if (sigma == 0) return std::move(operators_.stiffness);
  SparseMatrix sum = operators_.stiffness;
  sum.add(sigma, operators_.mass);
  return sum;
}

DataBounds HeatEquation::bounds() {
  DataBounds all = assembler_.bounds();
  all.levels.add(dirichlet_.range());
  return all;
}

}  // namespace vem
