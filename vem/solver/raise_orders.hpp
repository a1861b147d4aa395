#pragma once

#include "vem/results/estimator.hpp"

namespace vem {

/// Raises the orders of the edges that promise the most for their DOFs, as far as should reach the tolerance,
/// or else as far as is worth while beside the error that will stay. Returns false if too little is left to
/// gain. All ranks must call it, and they agree on the edges that they share.
bool raise_orders(const Mesh& mesh, const Edges& edges, const ErrorMap& errors, double tolerance,
                  std::vector<std::uint8_t>& orders);

}  // namespace vem
