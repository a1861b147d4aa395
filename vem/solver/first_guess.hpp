#pragma once

#include "vem/problem/discretization.hpp"

namespace vem {

/// One temperature from which to start a steady iteration: the mean of the Dirichlet data, or else that at
/// which the whole body would neither gain nor lose heat. It changes T(). All ranks must call it.
double uniform_guess(const Discretization& task);

/// Makes T() the initial value at the middle of each cell, for a capacity that uses it.
void assume_initial_temperature(const Discretization& task);

}  // namespace vem
