#pragma once

#include "vem/geometry/box.hpp"

namespace vem {

/// Finds which of many boxes meet a given one. Unlike VTK's locators it needs no data set and copes with
/// grading.
class BoxTree {
 public:
  explicit BoxTree(std::span<const Box> boxes);

  /// Calls visit(i) for each box i that meets `query`.
  template <class Visit>
  void search(const Box& query, const Visit& visit) const {
    if (!order_.empty()) descend(count(levels_) - 1, 0, query, visit);
  }

  [[nodiscard]] bool meets(const Box& query) const {
    return !order_.empty() && meets_below(count(levels_) - 1, 0, query);
  }

 private:
  static constexpr Index branches = 4;

  [[nodiscard]] bool meets_below(int level, Index first, const Box& query) const {
    for (Index node = first; node < std::min(first + branches, count(levels_[level])); ++node) {
      if (levels_[level][node].meets(query) && (level == 0 || meets_below(level - 1, node * branches, query)))
        return true;
    }
    return false;
  }

  template <class Visit>
  void descend(int level, Index first, const Box& query, const Visit& visit) const {
    const std::vector<Box>& boxes = levels_[level];
    for (Index node = first; node < std::min(first + branches, count(boxes)); ++node) {
      if (!boxes[node].meets(query)) continue;
      if (level == 0) {
        visit(order_[node]);
      } else {
        descend(level - 1, node * branches, query, visit);
      }
    }
  }

  std::vector<Index> order_;
  std::vector<std::vector<Box>> levels_;
};

}  // namespace vem
