#include "vem/output/coarsening_summary.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkUnstructuredGrid.h>

#include "vem/input/arrays.hpp"
#include "vem/output/quality_fields.hpp"

namespace vem::pipeline {

std::string describe_coarsening(const Mesh& before, const InteriorCounts& interior, const Mesh& after,
                                vtkUnstructuredGrid& grid, const Progress& progress) {
  const auto qualities = add_array<vtkDoubleArray>(*grid.GetCellData(), "Quality", grid.GetNumberOfCells());
  const std::vector<CellQuality> scores = score_cells(after, progress.part(0, 0.6));
  const auto lower_cells = std::transform(scores.begin(), scores.end(), qualities.begin(),
                                          [](const CellQuality& score) { return score.quality; });
  std::fill(lower_cells, qualities.end(), NAN);
  const QualitySummary summary = summarize(qualities, after.communicator());
  const auto old_dofs = interior_dofs(interior);
  progress.report(0.8);
  const auto dofs = interior_dofs(after);
  set_count_field(grid, "InputInteriorDOFs", old_dofs);
  set_count_field(grid, "DefectiveCells", 0);
  const GlobalIndex old_cells = before.communicator().sum<GlobalIndex>(before.cell_count());
  set_count_field(grid, "InputCellCount", old_cells);

  const auto change = [](GlobalIndex from, GlobalIndex to) {
    return grouped(from) + " to " + grouped(to) +
           (from > 0 ? message(" (", (200 * to + from) / (2 * from), "%)\n") : "\n");
  };
  std::string text = "Cells: " + change(old_cells, summary.cells);
  for (int order = 1; order <= 3; ++order)
    text += message("DOFs at order ", order, ": ", change(old_dofs[order - 1], dofs[order - 1]));
  return text + dof_note + "\n" + set_quality_fields(grid, summary, dofs);
}

std::string summary_line(const char* heading, const std::vector<std::string>& names) {
  std::string line;
  for (const std::string& name : names) line += (line.empty() ? message("\n", heading) : ", ") + name;
  return line;
}

}  // namespace vem::pipeline
