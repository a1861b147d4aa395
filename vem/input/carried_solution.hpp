#pragma once

#include <vtkAbstractArray.h>
#include <memory>
#include <string>
#include <vector>
#include "vem/input/input.hpp"
#include "vem/problem/problem.hpp"
#include "vem/results/solution.hpp"

namespace vem::pipeline {

// The array u of a Solution output knows the whole solution, for as long as it is passed on in memory. Files
// and filters that make new cells keep only its values at the points.

/// The owner keeps the mesh of the solution alive.
void carry_solution(const Solution& solution, std::shared_ptr<const void> owner, vtkAbstractArray& u);

/// Gives tracers to the point arrays in the initial value that carry a solution on these cells. Returns a
/// warning if u has lost the detail of a higher order. All ranks must call it.
std::vector<std::string> trace_carried_solutions(const Input& input, Problem& problem);

}  // namespace vem::pipeline
