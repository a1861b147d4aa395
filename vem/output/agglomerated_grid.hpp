#pragma once

#include "vem/agglomeration/agglomerate.hpp"
#include "vem/input/boundary_cells.hpp"

namespace vem::pipeline {

struct AgglomeratedGrid {
  /// The merged cells, then the boundary cells on their faces, then the input's other cells whose points
  /// remain. It has the input's arrays, and AgglomerateId and MergedCells.
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  /// How many of the input's lower cells lay on no face and lost a point.
  GlobalIndex dropped_cells = 0;
};

AgglomeratedGrid make_agglomerated_grid(const Input& input, const BoundaryCells& boundary,
                                        const Agglomeration& result, const Progress& progress);

/// Adds AgglomerateId to the input's grid. A boundary cell gets that of the cell behind it, and a stray one
/// -1.
void add_labels(const Input& input, const Agglomeration& result);

}  // namespace vem::pipeline
