#include "vem/quality/mesh_quality.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"

namespace vem {

std::vector<CellQuality> score_cells(const Mesh& mesh, const Progress& progress) {
  std::vector<CellQuality> scores(mesh.cell_count());
  PerThread<CellScorer> scorers(&mesh);
  parallel_for(
      mesh.cell_count(), 8 * heavy_grain,
      [&](Index cell, int thread) { scores[cell] = scorers[thread](cell); }, progress);
  return scores;
}

QualitySummary summarize(std::span<const double> qualities, const Communicator& communicator) {
  // Summing in fixed point gives the same digits however the cells are dealt out to ranks.
  constexpr double unit = 1 << 26;
  std::array<GlobalIndex, 4> sums{};
  auto& [cells, zeros, high_digits, low_digits] = sums;
  double least = 1;
  for (const double quality : qualities) {
    if (std::isnan(quality)) continue;
    const auto high = static_cast<GlobalIndex>(quality * unit);
    ++cells;
    zeros += quality == 0 ? 1 : 0;
    high_digits += high;
    low_digits += static_cast<GlobalIndex>((quality * unit - static_cast<double>(high)) * unit);
    least = std::min(least, quality);
  }
  communicator.reduce(sums, Communicator::Reduction::sum);
  const double total = (static_cast<double>(high_digits) + static_cast<double>(low_digits) / unit) / unit;
  return {cells, std::sqrt(total / static_cast<double>(cells)), communicator.min(least), zeros};
}

QualitySummary summarize(const Mesh& mesh) {
  std::vector<double> qualities;
  for (const CellQuality& score : score_cells(mesh)) qualities.push_back(score.quality);
  return summarize(qualities, mesh.communicator());
}

}  // namespace vem
