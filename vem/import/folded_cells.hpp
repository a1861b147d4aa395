#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "vem/import/draft.hpp"
#include "vem/import/grid.hpp"

namespace vem {

/// For each cell of the grid, whether it is folded, `twisted`, or flat. Empty unless some are folded, and
/// these are all the defects, and few beside the `sound_cells`.
std::vector<bool> few_folded_cells(std::span<const Defect> defects, std::span<const Index> twisted,
                                   Index sound_cells);

/// Joins each folded cell of the draft with as few neighbours as make a sound cell, where that is possible.
/// `is_folded` and the result go by the grid's cells. Neighbours of the cell's own `kind` are taken before
/// others.
std::vector<AbsorbedCell> join_folded_cells(Draft& draft, const std::vector<bool>& is_folded,
                                            const std::function<std::uint64_t(Index)>& kind);

}  // namespace vem
