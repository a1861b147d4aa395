#pragma once

#include "vem/mesh/cell_parts.hpp"
#include "vem/problem/metric.hpp"
#include "vem/results/solution.hpp"

namespace vem {

struct SplitSolution {
  CellParts cells;
  Solution solution;
};

/// Sums up a solution on parts for the cells of the whole mesh, and keeps it as the detail.
Solution on_whole_cells(const Mesh& whole, const Metric& metric, SplitSolution detail);

/// The detail of a solution, or itself without any.
inline const Solution& in_detail(const Solution& solution) {
  return solution.detail ? solution.detail->solution : solution;
}

}  // namespace vem
