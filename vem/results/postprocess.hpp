#pragma once

#include "vem/element/dof_map.hpp"
#include "vem/problem/problem.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Throws if the exact solution or its gradient cannot be parsed.
void check_exact_solution(const Mesh& mesh, const Problem& problem);

/// Fills the polynomials and the errors at solution.time, if they are asked for.
void project_cells(const DofMap& dofs, const Problem& problem, const SolveOptions& options,
                   std::span<const double> u, Solution& solution, const Progress& progress);

}  // namespace vem
