#pragma once

#include "vem/base/progress.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// Each sweep gives a cell the mean of its own value and its neighbours'.
std::vector<double> smoothed(const Mesh& mesh, std::vector<double> values, int sweeps,
                             const Progress& progress = {});

/// For each cell, the share of one merged cell that it should make up; the shares add up to `target`. The
/// sizes behind them follow the mesh's grading but not the chance differences between neighbours.
std::vector<double> target_shares(const Mesh& mesh, std::span<const double> measures, Index target,
                                  const Progress& progress);

}  // namespace vem
