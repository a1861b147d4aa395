#pragma once

#include <cstdint>
#include <span>
#include <vector>
#include "vem/mesh/edges.hpp"
#include "vem/problem/placed_problem.hpp"

namespace vem {

/// A problem's mesh, with an order for each edge.
struct OrderedMesh {
  const PlacedProblem& placed;
  const Edges& edges;
  std::span<const std::uint8_t> orders;
};

/// The orders of the edges after cells have been split. A part of an old edge keeps its order, and a new edge
/// gets what its cell converged at. All ranks must call it.
std::vector<std::uint8_t> inherit_orders(const OrderedMesh& before, const SplitMesh& split,
                                         const PlacedProblem& after, const Edges& edges);

/// Gives the edges on the two sides of a contact the higher of their orders, since a good contact holds one
/// side to the other. All ranks must call it.
void match_orders_across_couplings(const Mesh& mesh, const Edges& edges, std::vector<std::uint8_t>& orders);

}  // namespace vem
