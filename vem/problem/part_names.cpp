#include "vem/problem/part_names.hpp"

#include <algorithm>

#include "vem/base/error.hpp"
#include "vem/problem/group_pattern.hpp"

namespace vem {

PartNames::PartNames(const Problem& problem) : groups_(problem.groups) {
  for (const NamedArray& array : problem.arrays) {
    if (array.name == "BlockId" && !array.on_vertices) blocks_ = &array;
  }
}

Index PartNames::part_of(Index cell) const {
  if (!groups_.cell_sets.empty() && groups_.cell_sets[cell] != none) return groups_.cell_sets[cell];
  const double block = blocks_ == nullptr ? none : blocks_->value(cell, 0);
  constexpr double most_blocks = 1e9;
  return block >= 0 && block < most_blocks ? groups_.sets.size() + static_cast<Index>(block) : none;
}

std::string PartNames::name(Index part, Index label) const {
  if (part >= groups_.sets.size()) return message("block ", part - groups_.sets.size());
  if (part == none || groups_.sets[part].empty()) return message("the part that holds cell ", label);
  // The others are those of the folders that it lies in.
  const auto names = groups_.sets[part];
  const auto uses = [&](Index name) {
    return std::count(groups_.sets.values.begin(), groups_.sets.values.end(), name);
  };
  return quoted_name(groups_
                         .names[*std::min_element(names.begin(), names.end(),
                                                  [&](Index a, Index b) { return uses(a) < uses(b); })]
                         .text);
}

}  // namespace vem
