#pragma once

#include "vem/element/dof_map.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/problem/moment.hpp"
#include "vem/problem/problem.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Throws if the exact solution or its gradient cannot be parsed.
void check_exact_solution(const Mesh& mesh, const Problem& problem);

/// Fills the polynomials and the errors, if they are asked for.
void project_cells(const Discretization& task, const Moment& moment, std::span<const double> u,
                   Solution& solution, const Progress& progress);

/// What T() stands for where the solution is u: Π⁰u in a cell, and the mean of the two sides on a coupling.
Temperature temperature_of(const DofMap& dofs, std::span<const double> u);

}  // namespace vem
