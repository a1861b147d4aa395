#pragma once

#include "vem/base/progress.hpp"
#include "vem/quality/cell_quality.hpp"

namespace vem {

std::vector<CellQuality> score_cells(const Mesh& mesh, const Progress& progress = {});

struct QualitySummary {
  GlobalIndex cells = 0;
  /// The square root of the mean of the cell values.
  double mesh_quality = 0;
  double min_quality = 0;
  GlobalIndex not_star_shaped = 0;
};

/// Sums up the qualities of all ranks, leaving out NaN.
QualitySummary summarize(std::span<const double> qualities, const Communicator& communicator = {});
QualitySummary summarize(const Mesh& mesh);

}  // namespace vem
