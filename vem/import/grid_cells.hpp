#pragma once

#include "vem/import/draft.hpp"

class vtkDataSet;
class vtkUnstructuredGrid;

namespace vem {

inline constexpr Index most_cells_of_a_rank = 80'000'000;

/// Throws if there are too many cells or points to number.
void check_cell_count(vtkDataSet& data);

/// Whether a cell with this entry in the ghost array is another rank's, hidden, or replaced by finer ones.
bool is_foreign_cell(int ghost_type);

/// For each cell, whether it is foreign or has a hidden point. Empty if no ghost array marks any such.
std::vector<bool> find_foreign_cells(vtkDataSet& data);

/// 0 to 3, or none for an empty cell. Throws for a type that has no corners to read.
int cell_dimension(int vtk_type);

/// Whether it has nodes beside its corners.
bool is_curved_type(int vtk_type);

struct GridSurvey {
  /// For each cell; none for ghost, hidden and empty ones.
  std::vector<std::int8_t> dimensions;
  int highest_dimension = none;
  bool has_curved_cells = false;
};

GridSurvey survey_grid(vtkUnstructuredGrid& grid);

std::vector<Vec3> read_points(vtkUnstructuredGrid& grid);
/// The grid must have them.
std::vector<GlobalIndex> read_global_ids(vtkUnstructuredGrid& grid);

/// The same for cells that have the same numbers in every cell array.
std::uint64_t hash_of_data(vtkUnstructuredGrid& grid, Index cell);

/// Fills the draft's polygons and origins with the grid's cells of the draft's dimension, by their corners
/// and as they are listed. In 1D, a polygon is a segment.
void read_cells(vtkUnstructuredGrid& grid, const GridSurvey& survey, Draft& draft);

}  // namespace vem
