#pragma once

#include "vem/agglomeration/energy.hpp"

namespace vem {

/// New members for a few neighbouring groups, which between them keep the same cells.
struct Change {
  struct Group {
    Index group;
    std::vector<Index> cells;
    double quality;
  };

  std::uint64_t rank = 0;
  /// Empty for no change.
  std::vector<Group> groups;
};

/// Makes the changes in order of rank, but for those that involve a group changed already, and while more
/// than `fewest` groups are left. Returns the groups involved in any change, made or not, that still have
/// cells.
std::vector<Index> apply_changes(Energy& energy, std::vector<Change> changes, Index fewest);

}  // namespace vem
