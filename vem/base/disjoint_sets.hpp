#pragma once

#include <algorithm>

#include "vem/base/lists.hpp"

namespace vem {

/// Union-find. The root of a set is its lowest member, so results do not depend on the order of joins.
class DisjointSets {
 public:
  explicit DisjointSets(Index size = 0) { reset(size); }

  void reset(Index size) {
    parent_.resize(size);
    std::iota(parent_.begin(), parent_.end(), 0);
  }
  Index root(Index item) {
    while (parent_[item] != item) item = parent_[item] = parent_[parent_[item]];
    return item;
  }
  /// Returns whether the two were apart.
  bool join(Index a, Index b) {
    a = root(a);
    b = root(b);
    parent_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<Index> parent_;
};

}  // namespace vem
