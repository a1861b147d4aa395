#pragma once

#include <algorithm>
#include <span>
#include <vector>
#include "vem/mesh/edges.hpp"

namespace vem {

/// What the orders of its edges are worth to a cell. A short edge follows a polynomial closely at a low
/// order, so a cell with many facets can have a high order at little cost.
class EdgeWorth {
 public:
  EdgeWorth(const Mesh& mesh, const Edges& edges) : mesh_(mesh), edges_(edges) {}

  struct Item {
    Index edge;
    /// How many orders of the cell each of its own stands for: 1 for a long edge, and more for a short one.
    double worth;
  };
  /// For the edges of each face in turn. They last until the next call.
  std::span<const Item> of_cell(Index cell);

 private:
  const Mesh& mesh_;
  const Edges& edges_;
  std::vector<Item> items_;
};

/// The order at which a cell converges, given that of each edge.
template <class Order>
double governing_order(std::span<const EdgeWorth::Item> items, const Order& order_of) {
  double lowest = HUGE_VAL;
  for (const auto& [edge, worth] : items) lowest = std::min(lowest, worth * order_of(edge));
  return lowest;
}

/// The mean order of a cell's long edges, in which the longest count most.
double working_order(const Mesh& mesh, const Edges& edges, std::span<const EdgeWorth::Item> items,
                     std::span<const std::uint8_t> orders);

}  // namespace vem
