#pragma once

#include <vtkDataSetAttributes.h>

#include "vem/base/progress.hpp"
#include "vem/import/grid.hpp"

namespace vem::pipeline {

/// For each new cell, the rows of the old cells in it and their measures.
struct Merges {
  Lists rows;
  std::vector<double> measures;

  void add(Index row, double measure) {
    rows.values.push_back(row);
    measures.push_back(measure);
  }
};

/// Floating arrays become means weighted by measure. The others take the value that has the largest measure.
void merge_cell_arrays(vtkDataSetAttributes& from, const Merges& merges, vtkDataSetAttributes& to,
                       const Progress& progress);

void copy_point_arrays(vtkDataSetAttributes& from, std::span<const PointOrigin> origins,
                       vtkDataSetAttributes& to);

/// Removes the field arrays that VEMSolve adds, or that any of our filters do.
void remove_solution_fields(vtkFieldData& fields);
void remove_own_fields(vtkFieldData& fields);

}  // namespace vem::pipeline
