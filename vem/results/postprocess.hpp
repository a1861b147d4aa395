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

CellPolynomials cell_polynomials(const DofMap& dofs, std::span<const double> u);

/// For each gap, the sum of Π⁰u on its two faces, each times its weight.
CellPolynomials gap_polynomials(const DofMap& dofs, const Problem& problem, std::span<const double> u,
                                const std::array<double, 2>& weights);

}  // namespace vem
