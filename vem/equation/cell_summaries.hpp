#pragma once

#include <span>
#include "vem/equation/operators.hpp"
#include "vem/problem/discretization.hpp"
#include "vem/problem/moment.hpp"
#include "vem/results/solution.hpp"

namespace vem {

CellSummaries make_room_for_summaries(const Discretization& task);

/// Fills the vertex values, and the means and fluxes of the cells.
void summarize_cells(const Discretization& task, const Moment& moment, const CellSummaries& summaries,
                     std::span<const double> u, Solution& solution);

}  // namespace vem
