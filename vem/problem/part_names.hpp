#pragma once

#include <string>

#include "vem/problem/problem.hpp"

namespace vem {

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
