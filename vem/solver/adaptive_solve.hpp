#pragma once

#include "vem/problem/row_selection.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Solves a steady problem, estimates its error and raises orders, until the estimate is below the tolerance
/// or the mesh allows no better.
Solution solve_to_tolerance(const Mesh& mesh, const Problem& problem, const RowSelection& selection,
                            const SolveOptions& options, const Progress& progress);

/// Names the cell with the largest error on any rank. All ranks must call it.
std::string worst_place(const Mesh& mesh, const Problem& problem, const ErrorEstimate& estimate);

}  // namespace vem
