#include "vem/mesh/edges.hpp"

#include <algorithm>
#include <utility>

#include "vem/base/threads.hpp"

namespace vem {

Lists higher_neighbours(const Mesh& mesh) {
  Lists repeated;
  repeated.offsets.assign(mesh.vertex_count() + 1, 0);
  const auto for_each_edge = [&](const auto& visit) {
    for (Index face = 0; face < mesh.face_count(); ++face) {
      const auto loop = mesh.face_vertices[face];
      Index from = loop.back();
      for (const Index to : loop) {
        visit(std::min(from, to), std::max(from, to));
        from = to;
      }
    }
  };
  for_each_edge([&](Index low, Index /*high*/) { ++repeated.offsets[low + 1]; });
  std::partial_sum(repeated.offsets.begin(), repeated.offsets.end(), repeated.offsets.begin());
  repeated.values.resize(repeated.offsets.back());
  std::vector<Index> next(repeated.offsets.begin(), repeated.offsets.end() - 1);
  for_each_edge([&](Index low, Index high) { repeated.values[next[low]++] = high; });

  PerThread<std::vector<Index>> seen_from(mesh.vertex_count(), none);
  return parallel_lists(mesh.vertex_count(), light_grain / 4, [&](Index low, Lists& lists, int thread) {
    for (const Index high : repeated[low]) {
      if (std::exchange(seen_from[thread][high], low) != low) lists.values.push_back(high);
    }
    lists.close_list();
  });
}

Edges find_edges(const Mesh& mesh) {
  Edges edges;
  const auto add_edge = [&](Index a, Index b) {
    edges.ends.push_back(mesh.vertex_id(a) < mesh.vertex_id(b) ? std::array{a, b} : std::array{b, a});
  };
  if (mesh.dimension == 2) {
    for (Index face = 0; face < mesh.face_count(); ++face) {
      add_edge(mesh.face_vertices[face][0], mesh.face_vertices[face][1]);
      edges.face_edges.push_back({face});
    }
    return edges;
  }
  const Lists neighbours = higher_neighbours(mesh);
  edges.ends.reserve(neighbours.values.size());
  for (Index low = 0; low < mesh.vertex_count(); ++low) {
    for (const Index high : neighbours[low]) add_edge(low, high);
  }
  edges.face_edges = mesh.face_vertices;
  parallel_for(mesh.face_count(), light_grain, [&](Index face, int /*thread*/) {
    const auto loop = mesh.face_vertices[face];
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const auto [low, high] = std::minmax(loop[i], loop[i + 1 == loop.size() ? 0 : i + 1]);
      const Index* edge =
          std::find(neighbours[low].data(), neighbours[low].data() + neighbours[low].size(), high);
      edges.face_edges[face][i] = static_cast<Index>(edge - neighbours.values.data());
    }
  });
  return edges;
}

Key entity_key(const Mesh& mesh, std::span<const Index> vertices) {
  GlobalIndex lowest = mesh.vertex_id(vertices[0]);
  std::uint64_t hash = 0;
  for (const Index vertex : vertices) {
    lowest = std::min(lowest, mesh.vertex_id(vertex));
    hash += scramble(mesh.vertex_id(vertex) + 1);
  }
  return {lowest, static_cast<GlobalIndex>(hash), count(vertices)};
}

}  // namespace vem
