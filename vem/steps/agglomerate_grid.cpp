#include "vem/steps/agglomerate_grid.hpp"

#include <vtkDoubleArray.h>
#include "vem/input/anisotropy.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/cell_labels.hpp"
#include "vem/input/error_array.hpp"
#include "vem/input/mixed_arrays.hpp"
#include "vem/input/regions.hpp"
#include "vem/output/agglomerated_grid.hpp"
#include "vem/output/quality_fields.hpp"
#include "vem/steps/read_input.hpp"

namespace vem::pipeline {
namespace {

/// Adds the arrays on quality and DOFs, and returns the summary.
std::string describe_result(const Mesh& before, const Mesh& after, vtkUnstructuredGrid& grid,
                            const Progress& progress) {
  const auto qualities = add_array<vtkDoubleArray>(*grid.GetCellData(), "Quality", grid.GetNumberOfCells());
  const std::vector<CellQuality> scores = score_cells(after, progress.part(0, 0.6));
  const auto lower_cells = std::transform(scores.begin(), scores.end(), qualities.begin(),
                                          [](const CellQuality& score) { return score.quality; });
  std::fill(lower_cells, qualities.end(), NAN);
  const QualitySummary summary = summarize(qualities, after.communicator());
  const auto old_dofs = interior_dofs(before);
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

/// A line of the summary, or nothing without names.
std::string listed(const char* heading, const std::vector<std::string>& names) {
  std::string line;
  for (const std::string& name : names) line += (line.empty() ? message("\n", heading) : ", ") + name;
  return line;
}

}  // namespace

void agglomerate_grid(Run& run, const AgglomerateSettings& settings) {
  AgglomerateOptions options = settings.options;
  options.progress = run.progress.part(0.1, 0.85);
  check_options(options);
  const Input input = read_input(run, {.weld_points = settings.weld_points, .share = 0.1});
  add_cell_labels(input);
  const BoundaryCells boundary(input);
  const std::vector<std::string> materials = find_material_arrays(input);
  const bool detects = settings.detect_regions && settings.region_arrays.empty();
  Regions regions =
      find_regions(input, settings.region_arrays, detects ? materials : std::vector<std::string>());
  options.regions = std::move(regions.numbers);
  options.anisotropic_cells = find_anisotropic_cells(input);
  options.vertex_tags = number_vertex_tags(input);
  options.face_tags = number_face_tags(boundary, regions.names);
  if (options.method != AgglomerationMethod::repair)
    options.errors = read_error_array(input, settings.error_array);

  const Agglomeration result = agglomerate(input.mesh, options);
  if (!result.warning.empty()) run.warnings.push_back(result.warning);
  const auto [grid, dropped] = make_agglomerated_grid(input, boundary, result, run.progress.part(0.85, 0.93));
  run.summary = describe_result(input.mesh, result.mesh, *grid, run.progress.part(0.93, 1));
  const std::vector<std::string> mixed = find_mixed_arrays(input, result.labels, materials);
  record_mixed_arrays(mixed, *grid->GetFieldData());
  run.summary += listed("Regions kept apart: ", regions.names) + listed("Arrays mixed: ", mixed);
  if (options.errors) run.summary += "\nGuided by: " + settings.error_array;
  if (dropped > 0) run.summary += "\nLoose lines and points left out: " + grouped(dropped);
  add_labels(input, result);
  colour_by_cells(*grid, "AgglomerateId");
  colour_by_cells(*input.grid, "AgglomerateId");
  run.outputs[0]->ShallowCopy(grid);
  run.outputs[1]->ShallowCopy(input.grid);
}

}  // namespace vem::pipeline
