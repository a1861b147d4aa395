#pragma once

#include <functional>
#include <vector>
#include "vem/mesh/edges.hpp"

namespace vem {

/// Combines the values of the edges that several ranks have. All ranks must call it.
template <class Sum, class Combine = std::plus<>>
void combine_across_ranks(const Mesh& mesh, const Edges& edges, std::vector<Sum>& by_edge,
                          const Combine& combine = {}) {
  if (!mesh.communicator().distributed()) return;
  std::vector<Index> shared;
  std::vector<Key> keys;
  std::vector<Sum> sums;
  for (Index edge = 0; edge < count(by_edge); ++edge) {
    if (!mesh.is_shared(edges.ends[edge][0]) || !mesh.is_shared(edges.ends[edge][1])) continue;
    shared.push_back(edge);
    keys.push_back(entity_key(mesh, edges.ends[edge]));
    sums.push_back(by_edge[edge]);
  }
  Matching(mesh.communicator(), keys).combine(sums, combine);
  for (Index i = 0; i < count(shared); ++i) by_edge[shared[i]] = sums[i];
}

}  // namespace vem
