#pragma once

#include <vtkSmartPointer.h>
#include <vtkUnstructuredGrid.h>

#include "vem/base/lists.hpp"

namespace vem::pipeline {

/// Any input as one grid that we may add arrays to.
struct FlatInput {
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  /// Some block had Float32 points, and some other has not.
  bool rounded_to_float = false;
};

/// Cells and points keep their order, but ghost and hidden cells are left out. A composite input gains the
/// cell array "BlockId"; its partitions count as one block. Throws if the input, or a block of it, is what a
/// failed step left.
FlatInput flatten(vtkDataObject* input);

/// Some or all cells of a data set.
struct Selection {
  vtkSmartPointer<vtkDataSet> data;
  std::vector<Index> cells;
};

/// One grid of the selected cells and, where those are not all, of just their points. An array that a
/// selection lacks is NaN there if it is floating, and else -1 or empty; an unsigned one becomes signed for
/// that.
FlatInput join(std::span<const Selection> selections);

/// Their cell arrays alone.
vtkSmartPointer<vtkCellData> join_cell_data(std::span<const Selection> selections);

Selection select_all(vtkDataSet* data);

}  // namespace vem::pipeline
