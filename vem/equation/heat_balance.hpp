#pragma once

#include <span>
#include "vem/equation/heat_equation.hpp"

namespace vem {

/// Fills the state's balance and reactions, from its u and rate. `excess` has this rank's part of
/// M ∂u/∂t + K u - F in the fixed rows. All ranks must call it.
void find_balance(const HeatEquation& equation, double sigma, std::span<const double> excess, State& state);

}  // namespace vem
