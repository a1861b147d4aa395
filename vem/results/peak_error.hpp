#pragma once

#include <span>
#include "vem/results/estimator.hpp"

namespace vem {

/// How far the peak of u may be from the true one because the mesh is coarse, in degrees. It takes no further
/// solve. `held` has the values of the DOFs that are held, and NaN for the others. All ranks must call it.
double estimate_peak_error(const DofMap& dofs, std::span<const double> u, std::span<const double> held,
                           const ErrorMap& errors, const Solution& solution);

}  // namespace vem
