#pragma once

#include <vtkUnstructuredGrid.h>

#include "filters/run.hpp"
#include "vem/import/grid.hpp"

namespace vem::filters {

/// A filter's input as one grid, and the mesh read from it.
struct Input : Import {
  vtkSmartPointer<vtkUnstructuredGrid> grid;

  /// Whether cells have points that are no vertices: the nodes of quadratic cells, or points inside a union.
  [[nodiscard]] bool has_inner_points() const { return has_curved_cells || !absorbed_cells.empty(); }
};

}  // namespace vem::filters
