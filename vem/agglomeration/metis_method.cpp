#include <algorithm>

#include "vem/agglomeration/methods.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

// K-way partitioning slows down far faster than the number of parts grows, so larger graphs are halved first.
constexpr Index largest_block = 12000;

/// Labels the cells of a graph part by part.
class BlockPartitioner {
 public:
  BlockPartitioner(Graph graph, std::span<const double> shares, Index target, int seed,
                   const Progress& progress)
      : graph_(std::move(graph)),
        places_(graph_.neighbours.size(), none),
        labels_(places_),
        shares_(shares),
        target_(target),
        seed_(seed),
        progress_(progress) {}

  Lists run() {
    std::vector<Index> all(labels_.size());
    std::iota(all.begin(), all.end(), 0);
    split_into_bodies(all);
    return group_by(labels_, parts_);
  }

 private:
  // METIS refuses to keep parts contiguous in a graph that is not.
  void split_into_bodies(std::span<const Index> nodes) {
    const Lists neighbours = subgraph(graph_, nodes, places_).neighbours;
    DisjointSets sets(count(nodes));
    for (Index node = 0; node < count(nodes); ++node) {
      for (const Index other : neighbours[node]) sets.join(node, other);
    }
    std::vector<Index> roots(nodes.size());
    for (Index node = 0; node < count(nodes); ++node) roots[node] = sets.root(node);
    for_each_part(nodes, roots, count(nodes), [&](std::span<const Index> body) { partition_body(body); });
  }

  template <class Visit>
  static void for_each_part(std::span<const Index> nodes, std::span<const Index> labels, Index parts,
                            const Visit& visit) {
    Lists members = group_by(labels, parts);
    for (Index& member : members.values) member = nodes[member];
    for (Index part = 0; part < parts; ++part) {
      if (!members[part].empty()) visit(members[part]);
    }
  }

  void partition_body(std::span<const Index> nodes) {
    const Index cells = count(labels_);
    progress_.report(static_cast<double>(done_) / cells);
    if (count(nodes) > largest_block) {
      const std::vector<Index> halves =
          partition(subgraph(graph_, nodes, places_), 2, Partitioner::recursive, seed_);
      if (std::find(halves.begin(), halves.end(), 1 - halves[0]) != halves.end()) {
        return for_each_part(nodes, halves, 2, [&](std::span<const Index> half) { split_into_bodies(half); });
      }
    }
    double share = shares_.empty() ? static_cast<double>(target_) * count(nodes) / cells : 0;
    for (const Index node : shares_.empty() ? std::span<const Index>() : nodes) share += shares_[node];
    const auto parts = std::max<Index>(1, static_cast<Index>(std::lround(share)));
    const std::vector<Index> labels =
        partition(subgraph(graph_, nodes, places_), parts, Partitioner::contiguous_k_way, seed_);
    for (Index node = 0; node < count(nodes); ++node) labels_[nodes[node]] = parts_ + labels[node];
    parts_ += parts;
    done_ += count(nodes);
  }

  Graph graph_;
  std::vector<Index> places_;
  std::vector<Index> labels_;
  std::span<const double> shares_;
  Index target_;
  int seed_;
  const Progress& progress_;
  Index parts_ = 0;
  Index done_ = 0;
};

}  // namespace

std::vector<Index> metis_weights(std::span<const double> qualities) {
  // The paper scales by a tenth of the count, so its sums pass 32 bits at about 130,000 cells.
  constexpr double greatest_sum = 1 << 28;
  const auto size = static_cast<double>(qualities.size());
  const double scale = std::min(size / 10, greatest_sum / size);
  std::vector<Index> weights(qualities.size());
  std::transform(qualities.begin(), qualities.end(), weights.begin(),
                 [&](double quality) { return 1 + static_cast<Index>(quality * scale); });
  return weights;
}

Graph quality_graph(const FineMesh& fine, const Groups& groups, const Progress& progress) {
  Graph graph{cell_neighbours(fine.mesh, fine.barriers)};
  PerThread<UnionScorer> scorers(&fine, &groups);
  const Lists& neighbours = graph.neighbours;
  std::vector<double> nodes(neighbours.size());
  std::vector<double> arcs(neighbours.values.size());
  parallel_for(
      neighbours.size(), 4 * heavy_grain,
      [&](Index cell, int thread) {
        nodes[cell] = scorers[thread].quality(std::array{cell});
        for (const Index& other : neighbours[cell]) {
          if (other < cell) continue;
          const Index& back = *std::find(neighbours[other].begin(), neighbours[other].end(), cell);
          arcs[&other - neighbours.values.data()] = arcs[&back - neighbours.values.data()] =
              scorers[thread].quality(std::array{cell, other});
        }
      },
      progress);
  graph.node_weights = metis_weights(nodes);
  graph.arc_weights = metis_weights(arcs);
  return graph;
}

void group_into_valid_pieces(const FineMesh& fine, std::span<const Index> cells, UnionScorer& scorer,
                             Groups& groups) {
  if (scorer.is_disc_or_ball(cells)) {
    for (const Index cell : cells.subspan(1)) groups.merge(cells[0], cell);
    return;
  }
  std::vector<Index> sorted(cells.begin(), cells.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<Groups::Neighbour> neighbours;
  for (bool merged = true; std::exchange(merged, false);) {
    for (const Index group : cells) {
      groups.find_neighbours(fine, group, neighbours);
      for (const auto& [other, faces] : neighbours) {
        if (!std::binary_search(sorted.begin(), sorted.end(), other) ||
            !scorer.is_disc_or_ball(groups.members(group), groups.members(other)))
          continue;
        groups.merge(group, other);
        merged = true;
        break;
      }
    }
  }
}

void group_by_metis(const FineMesh& fine, Index target, const AgglomerateOptions& options, Groups& groups,
                    const Progress& progress) {
  Graph graph = options.quality_weights ? quality_graph(fine, groups, progress.part(0, 0.1))
                                        : Graph{cell_neighbours(fine.mesh, fine.barriers)};
  if (!fine.shares.empty()) {
    const double scale = std::min(1000.0, (1 << 28) / static_cast<double>(target));
    graph.node_weights.clear();
    for (const double share : fine.shares)
      graph.node_weights.push_back(1 + static_cast<Index>(scale * share));
  }
  UnionScorer scorer(&fine, &groups);
  const Lists parts =
      BlockPartitioner(std::move(graph), fine.shares, target, options.seed, progress.part(0.1, 0.95)).run();
  for (Index part = 0; part < parts.size(); ++part) {
    if (parts[part].size() > 1) group_into_valid_pieces(fine, parts[part], scorer, groups);
    if (part % light_grain == 0) progress.part(0.95, 1).report(static_cast<double>(part) / parts.size());
  }
}

}  // namespace vem
