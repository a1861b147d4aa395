#pragma once

#include "vem/results/estimator.hpp"

namespace vem {

/// Splitting a cell, in place of raising its orders.
struct SplitOffer {
  Index cell = none;
  /// The share of its squared error that should be left.
  double ratio = 1;
  /// In DOFs.
  double cost = 1;
  bool is_taken = false;
};

/// Raises the orders of the edges that promise the most for their DOFs, as far as should reach the tolerance,
/// or else as far as is worth while beside the error that will stay. Returns false if too little is left to
/// gain. All ranks must call it, and they agree on the edges that they share. Offers compete with the edges,
/// and come in the order of their cells.
bool raise_orders(const Mesh& mesh, const Edges& edges, const ErrorMap& errors, double tolerance,
                  std::vector<std::uint8_t>& orders, std::span<SplitOffer> offers = {});

}  // namespace vem
