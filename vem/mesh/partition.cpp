#include "vem/mesh/partition.hpp"

#include <fcntl.h>
#include <metis.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "vem/base/metis_guard.hpp"
#include "vem/base/threads.hpp"

namespace vem {
namespace {

/// Discards standard output while it lives: METIS prints there whenever it leaves a part empty.
class Silence {
 public:
  Silence() : saved_(dup(STDOUT_FILENO)) {
    std::fflush(stdout);
    const int sink = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (sink < 0) return;
    if (saved_ >= 0) dup2(sink, STDOUT_FILENO);
    close(sink);
  }
  ~Silence() {
    std::fflush(stdout);
    if (saved_ < 0) return;
    dup2(saved_, STDOUT_FILENO);
    close(saved_);
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  int saved_;
};

}  // namespace

Lists cell_neighbours(const Mesh& mesh, const std::vector<bool>& barriers) {
  return parallel_lists(mesh.cell_count(), light_grain, [&](Index cell, Lists& lists, int /*thread*/) {
    for (const Index face : mesh.cell_faces[cell]) {
      const Index other = mesh.neighbour(cell, face);
      if (other == none || (!barriers.empty() && barriers[face])) continue;
      if (std::find(lists.values.begin() + lists.offsets.back(), lists.values.end(), other) ==
          lists.values.end())
        lists.values.push_back(other);
    }
    lists.close_list();
  });
}

Graph subgraph(const Graph& graph, std::span<const Index> nodes, std::vector<Index>& places) {
  for (Index i = 0; i < count(nodes); ++i) places[nodes[i]] = i;
  Graph part;
  for (const Index node : nodes) {
    if (!graph.node_weights.empty()) part.node_weights.push_back(graph.node_weights[node]);
    for (auto arc = graph.neighbours.offsets[node]; arc < graph.neighbours.offsets[node + 1]; ++arc) {
      if (places[graph.neighbours.values[arc]] == none) continue;
      part.neighbours.values.push_back(places[graph.neighbours.values[arc]]);
      if (!graph.arc_weights.empty()) part.arc_weights.push_back(graph.arc_weights[arc]);
    }
    part.neighbours.close_list();
  }
  for (const Index node : nodes) places[node] = none;
  return part;
}

std::vector<Index> partition(const Graph& graph, Index parts, Partitioner partitioner, int seed) {
  idx_t nodes = graph.neighbours.size();
  std::vector<idx_t> labels(nodes, 0);
  // METIS divides by zero when asked for one part.
  if (parts <= 1 || nodes <= 1) return {labels.begin(), labels.end()};

  std::vector<idx_t> starts(graph.neighbours.offsets.begin(), graph.neighbours.offsets.end());
  std::vector<idx_t> neighbours(graph.neighbours.values.begin(), graph.neighbours.values.end());
  std::vector<idx_t> node_weights(graph.node_weights.begin(), graph.node_weights.end());
  std::vector<idx_t> arc_weights(graph.arc_weights.begin(), graph.arc_weights.end());
  std::array<idx_t, METIS_NOPTIONS> options{};
  METIS_SetDefaultOptions(options.data());
  options[METIS_OPTION_SEED] = seed & std::numeric_limits<int>::max();
  const bool k_way = partitioner == Partitioner::contiguous_k_way;
  if (k_way) {
    options[METIS_OPTION_OBJTYPE] = METIS_OBJTYPE_CUT;
    options[METIS_OPTION_CONTIG] = 1;
    options[METIS_OPTION_MINCONN] = 1;
  }
  idx_t constraints = 1;
  idx_t part_count = parts;
  idx_t cut = 0;

  int status = METIS_ERROR;
  with_metis([&] {
    const Silence silence;
    status = (k_way ? METIS_PartGraphKway : METIS_PartGraphRecursive)(
        &nodes, &constraints, starts.data(), neighbours.data(),
        node_weights.empty() ? nullptr : node_weights.data(), nullptr,
        arc_weights.empty() ? nullptr : arc_weights.data(), &part_count, nullptr, nullptr, options.data(),
        &cut, labels.data());
  });
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) fail("METIS could not partition the cells. Try another Seed or Method.");
  return {labels.begin(), labels.end()};
}

}  // namespace vem
