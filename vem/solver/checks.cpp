#include "vem/solver/checks.hpp"

#include <set>
#include <string>
#include <string_view>
#include "vem/base/error.hpp"
#include "vem/element/quadrature.hpp"
#include "vem/problem/expression.hpp"
#include "vem/problem/materials.hpp"
#include "vem/problem/row_selection.hpp"
#include "vem/solver/solve.hpp"

namespace vem {

namespace {

void ask_for_a_condition(const Problem& problem) {
  const auto is_nothing = [](const std::string& text) { return is_blank(text) || trimmed(text) == "0"; };
  const auto is_idle = [&](const Material& row) { return is_nothing(row.source) && is_nothing(row.power); };
  if (problem.boundary_conditions.empty() && problem.insulates_the_rest() && is_nothing(problem.source) &&
      is_nothing(problem.reaction) &&
      std::all_of(problem.materials.begin(), problem.materials.end(), is_idle))
    fail(
        "BoundaryConditions has no row, so nothing heats or cools the model. Add a Temperature or Convection "
        "row "
        "for the faces that are cooled, and a Power for the heat.");
}

}  // namespace

void refuse_temperature_where_unknown(const Problem& problem) {
  const auto refuse = [](const std::string& property, const std::string& text) {
    if (!mentions_temperature(text)) return;
    fail(property, " uses T(), which only a conductivity, capacity, source, reaction, heat flux, ambient or ",
         "coefficient may.");
  };
  if (problem.equation == Equation::heat) refuse("InitialValue", problem.initial_value);
  if (!problem.insulates_the_rest()) refuse("BoundaryValue", problem.boundary_value);
  refuse("ExactSolution", problem.exact_solution);
  for (const std::string& text : problem.exact_gradient) refuse("ExactGradient", text);
  for (Index row = 0; row < count(problem.boundary_conditions); ++row) {
    const BoundaryCondition& condition = problem.boundary_conditions[row];
    refuse(row_property(row, "where"), condition.where);
    if (condition.type == BoundaryType::dirichlet || condition.type == BoundaryType::periodic)
      refuse(row_property(row, "value"), condition.value);
  }
  for (Index row = 0; row < count(problem.materials); ++row)
    refuse(material_property(row, "where"), problem.materials[row].where);
}

void check_options(const Problem& problem, const SolveOptions& options) {
  const auto require = [](std::string_view property, int value, int low, int high) {
    if (value < low || value > high)
      fail(property, " is ", value, ". Choose a value from ", low, " to ", high, ".");
  };
  require("Order", options.order, 1, highest_order);
  require("QuadratureDegree", options.quadrature_degree, 0, highest_quadrature_degree);
  if (options.mass_matrix == MassMatrix::lumped && options.order > 1)
    fail("MassMatrix \"Lumped\" needs Order 1, and Order is ", options.order, ". Change one of them.");
  if (!(options.tolerance >= 0 && options.tolerance < 1))
    fail("Tolerance is ", options.tolerance,
         ". Choose a relative error below 1, such as 0.01 for 1%, or 0 for none.");
  if (options.tolerance > 0 && options.mass_matrix == MassMatrix::lumped)
    fail("MassMatrix \"Lumped\" needs Order 1, and a Tolerance raises it. Change one of them.");
  refuse_temperature_where_unknown(problem);
  if (problem.has_rows(BoundaryType::periodic) && problem.has_rows(BoundaryType::enclosure_radiation))
    fail(
        "BoundaryConditions has Periodic and Enclosure Radiation rows, but rays do not pass into the next "
        "period. Model the whole part, or use Radiation.");
  std::set<std::string> names;
  for (const Table& table : problem.tables) {
    if (!names.insert(table.name()).second)
      fail("Tables has two with the name \"", table.name(), "\". Rename or remove one.");
  }
  if (problem.equation != Equation::heat) return ask_for_a_condition(problem);
  if (options.time_scheme == TimeScheme::adaptive &&
      !(options.time_tolerance >= 1e-8 && options.time_tolerance <= 0.5))
    fail("TimeTolerance is ", options.time_tolerance,
         ". Choose a value from 1e-8 to 0.5, such as 0.001 for 0.1% of the range of u.");
  require("TimeSteps", options.time_steps, 1, most_time_steps);
  if (!(problem.end_time > 0) || std::isinf(problem.end_time))
    fail("EndTime is ", problem.end_time, ". Choose a positive value.");
}

}  // namespace vem
