#pragma once

#include "vem/problem/discretization.hpp"

namespace vem {

/// One temperature from which to start a steady iteration: the mean of the Dirichlet data, or else that at
/// which the whole body would neither gain nor lose heat.  All ranks must call it.
double uniform_guess(const Discretization& task);

}  // namespace vem
