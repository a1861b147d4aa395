#pragma once

#include <bit>
#include <vector>
#include "vem/base/threads.hpp"

namespace vem {

/// Items in parts that form a binary tree: first the leaves, then their parents, and last the root. An item
/// interacts only with those of parts above and below its own. So the parts of one level can be worked on
/// side by side, and every sum has one order however many threads there are.
struct PartTree {
  /// One part.
  static PartTree whole(Index size) { return {0, {0, size}}; }

  [[nodiscard]] Index leaves() const { return Index{1} << depth; }
  [[nodiscard]] Index parts() const { return 2 * leaves() - 1; }
  /// The leaves have the height 0.
  [[nodiscard]] Index first_at(int height) const { return 2 * leaves() - (2 * leaves() >> height); }
  [[nodiscard]] Index above(Index leaf, int height) const { return first_at(height) + (leaf >> height); }
  /// That of the lowest part above both.
  static int common_height(Index leaf, Index other) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(leaf ^ other)));
  }

  /// Calls body(part, begin, end, thread) for each part of a level.
  template <class Body>
  void across(int height, const Body& body, const Progress& progress = {}) const {
    parallel_for(
        leaves() >> height, 1,
        [&, first = first_at(height)](Index place, int thread) {
          body(first + place, starts[first + place], starts[first + place + 1], thread);
        },
        progress);
  }
  /// The same for all parts, each after those below it.
  template <class Body>
  void upwards(const Body& body) const {
    for (int height = 0; height <= depth; ++height) across(height, body);
  }
  template <class Body>
  void downwards(const Body& body) const {
    for (int height = depth; height >= 0; --height) across(height, body);
  }

  int depth = 0;
  /// The first item of each part, and the end of the last.
  std::vector<Index> starts;
};

}  // namespace vem
