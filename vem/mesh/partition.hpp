#pragma once

#include "vem/mesh/mesh.hpp"

namespace vem {

/// A graph for METIS. Either list of weights may be empty. Arc weights follow neighbours.values.
struct Graph {
  Lists neighbours;
  std::vector<Index> node_weights;
  std::vector<Index> arc_weights;
};

/// The cells, joined where they share a face that is not a barrier. `barriers` may be empty.
Lists cell_neighbours(const Mesh& mesh, const std::vector<bool>& barriers = {});

/// The part of a graph on the given nodes, numbered as they are listed. `places` is scratch space, all none.
Graph subgraph(const Graph& graph, std::span<const Index> nodes, std::vector<Index>& places);

enum class Partitioner {
  /// Parts are numbered as the leaves of the tree of bisections.
  recursive,
  /// With the paper's options. The graph must be connected.
  contiguous_k_way,
};

/// The part of each node. Parts may be empty or in pieces. Weights must sum to less than 2³⁰.
std::vector<Index> partition(const Graph& graph, Index parts, Partitioner partitioner, int seed);

}  // namespace vem
