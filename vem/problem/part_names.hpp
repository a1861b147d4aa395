#pragma once

#include <string>

#include "vem/problem/problem.hpp"

namespace vem {

/// Whether the name is one such as "Face 7", for the kind "Face".
bool is_numbered_name(std::string_view name, std::string_view kind);

/// Of a set's names, the one that fewest others share: that of the part and not of its assembly.
const std::string& own_name(const NamedGroups& groups, Index set);

/// Tells the parts of an assembly apart by their names or blocks, alike on all ranks.
class PartNames {
 public:
  /// The problem must outlive it.
  explicit PartNames(const Problem& problem);

  /// None for a cell that has neither.
  [[nodiscard]] Index part_of(Index cell) const;
  /// For a message. `label` is the number of one of its cells.
  [[nodiscard]] std::string name(Index part, Index label) const;

 private:
  const NamedGroups& groups_;
  const NamedArray* blocks_ = nullptr;
};

}  // namespace vem
