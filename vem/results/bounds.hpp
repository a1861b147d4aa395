#pragma once

#include "vem/base/range.hpp"
#include "vem/problem/problem.hpp"
#include "vem/terms/data_bounds.hpp"

namespace vem {

/// Says where the values at the vertices leave the bounds by over a percent of their range, and what to do.
/// Empty if they do not. All ranks must call it.
std::string bounds_warning(const Mesh& mesh, const Problem& problem, const SolveOptions& options,
                           const DataBounds& bounds, std::span<const double> values, double time);

}  // namespace vem
