#pragma once

#include <vtkUnstructuredGrid.h>

#include "vem/results/solution.hpp"

namespace vem::pipeline {

/// With the cell array Row and the field array BoundaryArea.
vtkSmartPointer<vtkUnstructuredGrid> make_boundary_grid(const BoundaryFaces& faces);

/// Adds the point array u, the cell array HeatFlux and the field array BoundaryHeatFlow.
void add_boundary_values(const Solution& solution, vtkUnstructuredGrid& grid);

}  // namespace vem::pipeline
