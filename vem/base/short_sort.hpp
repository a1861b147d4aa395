#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>
#include <span>
#include <utility>
#include <vector>
#include "vem/base/lists.hpp"

namespace vem {

/// The places of a list's entries, from the least. A short list is ranked without a branch, which beats
/// sorting it.
inline void rising_order(std::span<const Index> list, std::vector<Index>& order) {
  constexpr Index short_list = 64;
  const Index size = count(list);
  order.assign(size, none);
  if (list.size() > short_list) {
    std::iota(order.begin(), order.end(), 0);
    return std::sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return std::pair(list[a], a) < std::pair(list[b], b); });
  }
  using Four = Index __attribute__((vector_size(4 * sizeof(Index))));
  std::array<Four, short_list / 4> padded;
  if (size > 0) padded[(size - 1) / 4] = Four{} + std::numeric_limits<Index>::max();
  std::copy(list.begin(), list.end(), reinterpret_cast<Index*>(padded.data()));
  for (Index i = 0; i < size; ++i) {
    Four lower{};
    for (Index group = 0; 4 * group < size; ++group) lower -= padded[group] < list[i];
    Index rank = lower[0] + lower[1] + lower[2] + lower[3];
    while (order[rank] != none) ++rank;
    order[rank] = i;
  }
}

}  // namespace vem
