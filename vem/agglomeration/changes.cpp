#include "vem/agglomeration/changes.hpp"

#include <algorithm>

namespace vem {

std::vector<Index> apply_changes(Energy& energy, std::vector<Change> changes, Index fewest) {
  std::erase_if(changes, [](const Change& change) { return change.groups.empty(); });
  std::stable_sort(changes.begin(), changes.end(),
                   [](const Change& a, const Change& b) { return a.rank < b.rank; });
  std::vector<bool> changed(energy.groups().labels().size(), false);
  std::vector<Index> involved;
  for (const Change& change : changes) {
    if (energy.groups().size() <= fewest) break;
    const bool is_stale = std::any_of(change.groups.begin(), change.groups.end(),
                                      [&](const auto& part) { return changed[part.group]; });
    for (const auto& [group, cells, quality] : change.groups) {
      involved.push_back(group);
      if (is_stale) continue;
      changed[group] = true;
      energy.assign(group, cells, quality);
    }
  }
  std::sort(involved.begin(), involved.end());
  involved.erase(std::unique(involved.begin(), involved.end()), involved.end());
  std::erase_if(involved, [&](Index group) { return energy.groups().members(group).empty(); });
  return involved;
}

}  // namespace vem
