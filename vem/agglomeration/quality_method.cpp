#include "vem/agglomeration/energy.hpp"
#include "vem/agglomeration/methods.hpp"

namespace vem {
namespace {

// Each stop on the way has this many times the groups of the next.
constexpr double stop_ratio = 1.2;
constexpr int rounds_at_a_stop = 2;
constexpr int rounds_after_a_stall = 4;
// Merging has stalled when a round closes less than this share of the distance to the target.
constexpr double least_advance = 0.1;

}  // namespace

void group_by_quality(const FineMesh& fine, Index target, int seed, Groups& groups,
                      const Progress& progress) {
  Energy energy(fine, target, seed, groups, progress.part(0, 0.1));
  const Tuning& tuning = energy.tuning();
  for (int stop = 0; stop <= tuning.stops; ++stop) {
    const int stops_left = tuning.stops - stop;
    const Progress stage =
        progress.part(0.1, 0.95).part(stop / (tuning.stops + 1.0), (stop + 1.0) / (tuning.stops + 1));
    merge_pairs(energy, static_cast<Index>(target * std::pow(stop_ratio, stops_left)), stage.part(0, 0.6));
    refine_borders(energy, stops_left > 0 ? rounds_at_a_stop : tuning.refining_rounds, stage.part(0.6, 1));
  }

  const Progress overtime = progress.part(0.95, 0.95);
  while (groups.size() > target) {
    const Index before = groups.size();
    merge_pairs(energy, target, overtime);
    dissolve_groups(energy, target, overtime);
    if (before - groups.size() <= least_advance * (before - target) && !energy.relax()) return;
    refine_borders(energy, rounds_after_a_stall, overtime);
  }
}

}  // namespace vem
