#include <algorithm>

#include "vem/agglomeration/changes.hpp"

namespace vem {
namespace {

/// Tries to hand every cell of a group to a neighbour, one at a time and each where it costs least.
class Dissolver {
 public:
  Dissolver(Energy& energy, Index group, int thread)
      : energy_(energy),
        groups_(energy.groups()),
        scorer_(energy.scorer(thread)),
        group_(group),
        left_(groups_.members(group).begin(), groups_.members(group).end()) {}

  Change run() {
    for (bool placed = true; placed && !left_.empty();)
      placed = std::erase_if(left_, [&](Index cell) { return place(cell); }) > 0;
    if (!left_.empty()) return {};
    takers_.push_back({group_, {}, 0});
    return {energy_.rank(cost_ - energy_.of_group(group_), group_, group_), std::move(takers_)};
  }

 private:
  /// The neighbouring group as this change has left it so far.
  [[nodiscard]] Change::Group holder_of(Index cell) const {
    for (const Change::Group& taker : takers_) {
      if (std::find(taker.cells.begin(), taker.cells.end(), cell) != taker.cells.end()) return taker;
    }
    const Index group = groups_.of(cell);
    return {group, {groups_.members(group).begin(), groups_.members(group).end()}, energy_.quality(group)};
  }

  bool place(Index cell) {
    Change::Group best{none};
    double best_cost = HUGE_VAL;
    for (const Index face : energy_.fine().mesh.cell_faces[cell]) {
      const Index beyond = energy_.fine().open_neighbour(cell, face);
      if (beyond == none) continue;
      Change::Group taker = holder_of(beyond);
      if (taker.group == group_ || taker.group == best.group || std::isinf(energy_.of_quality(taker.quality)))
        continue;
      double cost = -energy_.of_size(energy_.bulk_of(taker.cells)) - energy_.of_quality(taker.quality);
      taker.cells.push_back(cell);
      taker.quality = scorer_.quality(taker.cells);
      cost += energy_.of_size(energy_.bulk_of(taker.cells)) + energy_.of_quality(taker.quality);
      if (cost >= best_cost) continue;
      best = std::move(taker);
      best_cost = cost;
    }
    if (best.group == none) return false;
    cost_ += best_cost;
    std::erase_if(takers_, [&](const Change::Group& taker) { return taker.group == best.group; });
    takers_.push_back(std::move(best));
    return true;
  }

  Energy& energy_;
  const Groups& groups_;
  UnionScorer& scorer_;
  Index group_;
  std::vector<Index> left_;
  std::vector<Change::Group> takers_;
  double cost_ = 0;
};

}  // namespace

void dissolve_groups(Energy& energy, Index target, const Progress& progress) {
  std::vector<Index> candidates = energy.groups().occupied();
  while (!candidates.empty() && energy.groups().size() > target) {
    std::vector<Change> changes(candidates.size());
    parallel_for(
        count(candidates), 8,
        [&](Index i, int thread) { changes[i] = Dissolver(energy, candidates[i], thread).run(); }, progress);
    candidates = apply_changes(energy, std::move(changes), target);
  }
}

}  // namespace vem
