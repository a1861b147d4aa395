#pragma once

#include "vem/solver/assembly.hpp"
#include "vem/solver/solution.hpp"

namespace vem {

/// Fills the vertex values, means and fluxes.
void summarize_cells(const DofMap& dofs, const System& system, std::span<const double> u, Solution& solution);

/// Throws if the exact solution or its gradient cannot be parsed.
void check_exact_solution(const Mesh& mesh, const Problem& problem);

/// Fills the polynomials and the errors at solution.time, if they are asked for.
void project_cells(const DofMap& dofs, const Problem& problem, const SolveOptions& options,
                   std::span<const double> u, Solution& solution, const Progress& progress);

}  // namespace vem
