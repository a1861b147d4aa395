#include "vem/solver/inherit_orders.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <utility>
#include "vem/element/edge_worth.hpp"
#include "vem/solver/edges_across_ranks.hpp"

namespace vem {
namespace {

using EdgeEnds = std::pair<Index, Index>;

std::uint8_t higher(std::uint8_t a, std::uint8_t b) { return std::max(a, b); }

int rounded(double order) { return static_cast<int>(std::lround(order)); }

/// For each vertex of a problem's mesh, that of the closed mesh, or none for a guest's.
std::vector<Index> closed_vertices(const PlacedProblem& placed) {
  const Mesh& mesh = placed.model().mesh;
  std::vector<Index> closed(mesh.vertex_count(), none);
  for (std::size_t i = 0; i < mesh.cell_vertices.values.size(); ++i)
    closed[mesh.cell_vertices.values[i]] = placed.closed_mesh().cell_vertices.values[i];
  return closed;
}

/// The two old vertices between which both of these lie, or none.
EdgeEnds old_ends(const SplitMesh& split, std::array<Index, 2> ends) {
  const Index kept = split.mesh.vertex_count() - split.vertex_origins.size();
  std::vector<Index> all;
  for (const Index& end : ends) {
    const auto own = end < kept ? std::span<const Index>(&end, 1) : split.vertex_origins[end - kept];
    all.insert(all.end(), own.begin(), own.end());
  }
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all.size() == 2 ? EdgeEnds(all[0], all[1]) : EdgeEnds(none, none);
}

}  // namespace

std::vector<std::uint8_t> inherit_orders(const OrderedMesh& before, const SplitMesh& split,
                                         const PlacedProblem& after, const Edges& edges) {
  const Mesh& mesh = after.model().mesh;
  const std::vector<Index> old_vertices = closed_vertices(before.placed);
  const std::vector<Index> new_vertices = closed_vertices(after);
  EdgeWorth old_worths(before.placed.model().mesh, before.edges);
  EdgeWorth new_worths(mesh, edges);
  std::vector<std::uint8_t> orders(edges.ends.size(), 1);
  std::map<EdgeEnds, int> known;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto old_items = old_worths.of_cell(split.cell_origins[cell]);
    const double governing = governing_order(old_items, [&](Index edge) { return before.orders[edge]; });
    const double working = working_order(before.placed.model().mesh, before.edges, old_items, before.orders);
    known.clear();
    for (const auto& [edge, worth] : old_items)
      known[std::minmax(old_vertices[before.edges.ends[edge][0]], old_vertices[before.edges.ends[edge][1]])] =
          before.orders[edge];
    for (const auto& [edge, worth] : new_worths.of_cell(cell)) {
      const auto old =
          known.find(old_ends(split, {new_vertices[edges.ends[edge][0]], new_vertices[edges.ends[edge][1]]}));
      const int order = old == known.end() ? rounded((governing + working) / 2 / worth)
                                           : std::max(old->second, rounded(governing / worth));
      orders[edge] = std::max<int>(orders[edge], order);
    }
  }
  combine_across_ranks(mesh, edges, orders, higher);
  return orders;
}

void match_orders_across_couplings(const Mesh& mesh, const Edges& edges, std::vector<std::uint8_t>& orders) {
  const auto middle = [&](Index edge) {
    return mesh.points[edges.ends[edge][0]] + mesh.points[edges.ends[edge][1]];
  };
  for (Index coupling = 0; coupling < mesh.couplings.size(); ++coupling) {
    for (const Index first : edges.face_edges[mesh.couplings[coupling][0]]) {
      for (const Index second : edges.face_edges[mesh.couplings[coupling][1]]) {
        if (middle(first) == middle(second))
          orders[first] = orders[second] = higher(orders[first], orders[second]);
      }
    }
  }
  combine_across_ranks(mesh, edges, orders, higher);
}

}  // namespace vem
