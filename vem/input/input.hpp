#pragma once

#include <vtkUnstructuredGrid.h>

#include "vem/import/grid.hpp"
#include "vem/steps/run.hpp"

namespace vem::pipeline {

/// A filter's input as one grid, and the mesh read from it.
struct Input : Import {
  vtkSmartPointer<vtkUnstructuredGrid> grid;

  /// Whether cells have points that are no vertices: the nodes of quadratic cells, or points inside a union.
  [[nodiscard]] bool has_inner_points() const { return has_curved_cells || !absorbed_cells.empty(); }
};

}  // namespace vem::pipeline
