#include "vem/solver/fingerprint.hpp"

#include <iomanip>

#include "vem/problem/expression.hpp"

namespace vem {

Fingerprint::Fingerprint(const Problem& problem, const SolveOptions& options)
    : matrix{problem.conductivity, problem.reaction}, source{problem.source} {
  const auto spell = [](auto... numbers) {
    return (message(std::setprecision(17), static_cast<double>(numbers), ' ') + ...);
  };
  const bool is_heat = problem.equation == Equation::heat;
  matrix.push_back(spell(problem.equation, problem.insulates_the_rest(), problem.axisymmetric,
                         problem.temperature_unit, count(problem.materials), options.order, options.space,
                         options.stabilization, options.quadrature_degree, options.linear_solver,
                         options.mass_matrix, options.tolerance, options.memory_limit));
  if (is_heat) {
    matrix.insert(matrix.end(),
                  {problem.capacity, spell(problem.end_time, options.time_steps, options.time_scheme)});
    values.push_back(problem.initial_value);
  }
  if (!problem.insulates_the_rest()) values.push_back(problem.boundary_value);
  for (const Material& row : problem.materials) {
    matrix.insert(matrix.end(), {row.where, row.conductivity, is_heat ? row.capacity : ""});
    source.insert(source.end(), {row.source, row.power});
  }
  for (const BoundaryCondition& row : problem.boundary_conditions) {
    matrix.insert(matrix.end(), {row.where, spell(row.type), row.has_coefficient() ? row.coefficient : ""});
    if (row.has_value()) values.push_back(row.value);
  }
  for (std::vector<std::string>* texts : {&matrix, &source, &values}) {
    if (!is_heat && mentions(*texts, "t")) texts->push_back(spell(problem.steady_time));
  }
  // Then the loads shape the matrix.
  if (!problem.is_nonlinear() && options.tolerance == 0) return;
  matrix.insert(matrix.end(), source.begin(), source.end());
  matrix.insert(matrix.end(), values.begin(), values.end());
}

}  // namespace vem
