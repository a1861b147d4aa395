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

/// Admits poorer unions only when nothing else helps.
void finish_patiently(Energy& energy, Index target, const Progress& progress) {
  const Groups& groups = energy.groups();
  while (groups.size() > target) {
    const Index before = groups.size();
    merge_pairs(energy, target, progress);
    dissolve_groups(energy, target, progress);
    if (before - groups.size() <= least_advance * (before - target) && !energy.relax()) return;
    refine_borders(energy, rounds_after_a_stall, progress);
  }
}

/// Admits poorer unions as soon as the target is out of sight, since each round gains far less than the last.
void finish_briskly(Energy& energy, Index target, const Progress& progress) {
  constexpr double promising_advance = 0.6;
  constexpr double far_from_target = 2.5;
  constexpr double near_target = 1.05;
  const Groups& groups = energy.groups();
  bool has_relaxed = false;
  for (bool must_relax = groups.size() > far_from_target * target; groups.size() > target;) {
    const bool is_last_resort = must_relax && !energy.relax();
    has_relaxed |= must_relax;
    const Index before = groups.size();
    merge_pairs(energy, target, progress);
    if (has_relaxed || groups.size() < near_target * target) dissolve_groups(energy, target, progress);
    const Index advance = before - groups.size();
    if (is_last_resort && advance <= least_advance * (before - target)) return;
    must_relax = is_last_resort || advance < promising_advance * (before - target);
    refine_borders(energy, groups.size() > target ? 1 : rounds_after_a_stall, progress);
  }
}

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
    const int last_rounds = tuning.is_brisk && groups.size() > target ? 1 : tuning.refining_rounds;
    refine_borders(energy, stops_left > 0 ? rounds_at_a_stop : last_rounds, stage.part(0.6, 1));
  }
  if (groups.size() == target) return;
  energy.remember_refusals();
  (tuning.is_brisk ? finish_briskly : finish_patiently)(energy, target, progress.part(0.95, 0.95));
}

}  // namespace vem
