#pragma once

#include "vem/output/opened_grid.hpp"
#include "vem/results/solution.hpp"

namespace vem::pipeline {

/// Adds the point and cell arrays of a solution to a copy of the input's grid.
void add_solution_arrays(const Input& input, const OpenedGrid& opened, const Solution& solution,
                         vtkUnstructuredGrid& grid);

void set_solution_fields(const Solution& solution, vtkUnstructuredGrid& grid);

}  // namespace vem::pipeline
