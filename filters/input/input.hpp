#pragma once

#include <vtkUnstructuredGrid.h>

#include "filters/run.hpp"
#include "vem/import/grid.hpp"

namespace vem::filters {

/// A filter's input as one grid, and the mesh read from it.
struct Input : Import {
  vtkSmartPointer<vtkUnstructuredGrid> grid;
};

}  // namespace vem::filters
