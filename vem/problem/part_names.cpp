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
  return quoted_name(own_name(groups_, part));
}

bool is_numbered_name(std::string_view name, std::string_view kind) {
  return name.size() > kind.size() + 1 && name.starts_with(kind) && name[kind.size()] == ' ' &&
         name.find_first_not_of("0123456789", kind.size() + 1) == std::string_view::npos;
}

const std::string& own_name(const NamedGroups& groups, Index set) {
  const auto rank = [&](Index name) {
    return std::pair(std::count(groups.sets.values.begin(), groups.sets.values.end(), name),
                     is_numbered_name(groups.names[name].text, "Solid") ||
                         is_numbered_name(groups.names[name].text, "Face"));
  };
  const auto names = groups.sets[set];
  return groups
      .names[*std::min_element(names.begin(), names.end(),
                               [&](Index a, Index b) { return rank(a) < rank(b); })]
      .text;
}

}  // namespace vem
