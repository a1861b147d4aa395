#include "vem/cut/facet_neighbours.hpp"

#include <algorithm>

#include "vem/base/disjoint_sets.hpp"

namespace vem::cutting {

std::vector<Index> fusable_neighbours(const Facets& facets, std::span<const Arrow> arrows) {
  const Lists& loops = facets.loops;
  std::vector<Index> owners;
  for (Index facet = 0; facet < loops.size(); ++facet) owners.resize(loops.offsets[facet + 1], facet);
  std::vector<Index> lower_ends;
  for (const Arrow& arrow : arrows) lower_ends.push_back(arrow.rising().from);
  // Corners are numbered like the arrows that leave them.
  const auto corner = [&](Index arrow, Index vertex) {
    if (arrows[arrow].from == vertex) return arrow;
    return arrow + 1 < loops.offsets[owners[arrow] + 1] ? arrow + 1
                                                        : static_cast<Index>(loops.offsets[owners[arrow]]);
  };
  const auto far_end = [&](Index arrow) { return arrows[arrow].rising().to; };

  std::vector<Index> neighbours(arrows.size(), none);
  DisjointSets fans(count(arrows));
  Lists at_vertices = group_by(lower_ends, count(facets.points));
  for (Index vertex = 0; vertex < at_vertices.size(); ++vertex) {
    const auto own = at_vertices[vertex];
    std::sort(own.begin(), own.end(), [&](Index a, Index b) { return far_end(a) < far_end(b); });
    for (auto first = own.begin(), last = first; first != own.end(); first = last) {
      for (; last != own.end() && far_end(*last) == far_end(*first); ++last) {
        for (const Index end : {vertex, far_end(*first)}) fans.join(corner(*first, end), corner(*last, end));
      }
      const Index a = *first;
      const Index b = *(last - 1);
      if (last - first != 2 || arrows[a] == arrows[b] || facets.labels[owners[a]] != facets.labels[owners[b]])
        continue;
      neighbours[a] = owners[b];
      neighbours[b] = owners[a];
    }
  }
  std::vector<Index> fan_counts(facets.points.size(), 0);
  for (Index i = 0; i < count(arrows); ++i) fan_counts[arrows[i].from] += fans.root(i) == i ? 1 : 0;
  for (Index i = 0; i < count(arrows); ++i) {
    if (fan_counts[arrows[i].from] > 1 || fan_counts[arrows[i].to] > 1) neighbours[i] = none;
  }
  return neighbours;
}

}  // namespace vem::cutting
