#include "vem/solver/settings.hpp"

#include <string>
#include <utility>
#include "vem/problem/expression.hpp"

namespace vem {
namespace {

/// Resets what the equation does not read.
Settings without_idle_settings(Settings settings) {
  auto& [problem, options] = settings;
  if (problem.equation == Equation::poisson) {
    problem.capacity = problem.initial_value = std::string();
    for (Material& row : problem.materials) row.capacity.clear();
    problem.end_time = options.time_steps = 0;
    options.time_scheme = {};
  }
  if (options.time_scheme == TimeScheme::adaptive) options.time_steps = 0;
  if (options.time_scheme != TimeScheme::adaptive) options.time_tolerance = 0;
  if (options.tolerance == 0) options.split_cells = false;
  problem.elsewhere = problem.insulates_the_rest() ? Elsewhere::insulated : Elsewhere::boundary_value;
  if (problem.insulates_the_rest()) problem.boundary_value.clear();
  for (BoundaryCondition& row : problem.boundary_conditions) {
    if (!row.has_value() && !row.bridges()) row.value.clear();
    if (!row.has_coefficient()) row.coefficient.clear();
  }
  const std::vector<std::string> texts = problem.expressions();
  if (problem.equation == Equation::heat || !mentions(texts, "t")) problem.steady_time = 0;
  std::erase_if(problem.tables, [&](const Table& table) { return !mentions_table(texts, table.name()); });
  return settings;
}

}  // namespace

Settings what_the_solution_depends_on(Settings settings) {
  auto& [problem, options] = settings;
  problem.exact_solution.clear();
  problem.exact_gradient = {};
  options.keep_polynomials = options.keep_fluxes = options.estimate_condition = options.estimate_error =
      false;
  options.progress = {};
  return without_idle_settings(std::move(settings));
}

Settings what_the_source_depends_on(Settings settings) {
  Problem& problem = settings.problem;
  problem.boundary_value = problem.initial_value = std::string();
  for (BoundaryCondition& row : problem.boundary_conditions) {
    if (!row.bridges()) row.value.clear();
  }
  return what_the_solution_depends_on(std::move(settings));
}

Settings what_the_matrix_depends_on(Settings settings) {
  Problem& problem = settings.problem;
  if (problem.is_nonlinear() || settings.options.tolerance > 0)
    return what_the_solution_depends_on(std::move(settings));
  problem.source.clear();
  for (Material& row : problem.materials) row.source = row.power = std::string();
  return what_the_source_depends_on(std::move(settings));
}

Settings what_the_pattern_depends_on(Settings settings) {
  const bool is_linear = !settings.problem.is_nonlinear() && settings.options.tolerance == 0;
  settings = what_the_matrix_depends_on(std::move(settings));
  if (!is_linear) return settings;
  Problem& problem = settings.problem;
  problem.conductivity = problem.capacity = problem.reaction = std::string();
  for (Material& row : problem.materials) row.conductivity = row.capacity = std::string();
  for (BoundaryCondition& row : problem.boundary_conditions) row.coefficient.clear();
  return without_idle_settings(std::move(settings));
}

}  // namespace vem
