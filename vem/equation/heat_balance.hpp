#pragma once

#include <span>
#include "vem/equation/heat_equation.hpp"

namespace vem {

/// Fills the state's balance and reactions, from its u and rate. `excess` has this rank's part of
/// M ∂u/∂t + K u - F in the fixed rows. All ranks must call it.
void find_balance(const HeatEquation& equation, double sigma, std::span<const double> excess, State& state);

/// Of any row, the mean difference between its walls and their ambient. All ranks must call it.
double largest_film_drop(const HeatEquation& equation, const HeatBalance& balance);

}  // namespace vem
