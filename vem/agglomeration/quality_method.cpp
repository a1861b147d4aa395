#include "vem/agglomeration/energy.hpp"
#include "vem/agglomeration/methods.hpp"
#include "vem/agglomeration/tune.hpp"
#include <cstdio>

namespace vem {

void group_by_quality(const FineMesh& fine, Index target, int seed, Groups& groups, const Progress& progress) {
  const int rounds = knob("ROUNDS", 4);
  Energy energy(fine, target, seed, groups, progress.part(0, 0.1));
  const int stages = knob("STAGES", 1);
  for (int stage = stages - 1; stage > 0; --stage) {
    merge_pairs(energy, target * std::pow(knob("STEP", 1.2), stage), progress.part(0.1, 0.5));
    refine_borders(energy, knob("MID", 2), progress.part(0.5, 0.9));
  }
  merge_pairs(energy, target, progress.part(0.1, 0.5));
  refine_borders(energy, rounds, progress.part(0.5, 0.9));
  const Progress extra = progress.part(0.9, 0.9);
  for (int stalls = 0; groups.size() > target && stalls < knob("STALLS", 3);) {
    const Index before = groups.size();
    if (getenv("VERB")) fprintf(stderr, "at %d\n", before);
    merge_pairs(energy, target, extra);
    dissolve_groups(energy, target, extra);
    if (groups.size() == before) {
      ++stalls;
      energy.favour_shape();
    }
    refine_borders(energy, rounds, extra);
  }
}

}  // namespace vem
