#pragma once

#include "vem/input/boundary_cells.hpp"
#include "vem/problem/problem.hpp"

namespace vem::pipeline {

/// The numeric cell arrays and then the point arrays, for expressions to name. Every rank gets the same list,
/// with NaN for those that it lacks. They read from the arguments, which must outlive them.
std::vector<NamedArray> named_arrays(const Input& input, const BoundaryCells& boundary);

}  // namespace vem::pipeline
