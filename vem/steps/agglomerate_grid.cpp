#include "vem/steps/agglomerate_grid.hpp"

#include "vem/input/anisotropy.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/cell_labels.hpp"
#include "vem/input/error_array.hpp"
#include "vem/input/mixed_arrays.hpp"
#include "vem/input/regions.hpp"
#include "vem/output/agglomerated_grid.hpp"
#include "vem/output/coarsening_summary.hpp"
#include "vem/steps/cut_grid.hpp"
#include "vem/steps/read_input.hpp"

namespace vem::pipeline {

void agglomerate_grid(Run& run, const AgglomerateSettings& settings) {
  if (settings.options.method == AgglomerationMethod::cut) return cut_grid(run, settings);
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
  run.summary = describe_coarsening(input.mesh, count_interior(input.mesh), result.mesh, *grid,
                                    run.progress.part(0.93, 1));
  const std::vector<std::string> mixed = find_mixed_arrays(input, result.labels, materials);
  record_mixed_arrays(mixed, *grid->GetFieldData());
  run.summary += summary_line("Regions kept apart: ", regions.names) + summary_line("Arrays mixed: ", mixed);
  if (options.errors) run.summary += "\nGuided by: " + settings.error_array;
  if (dropped > 0) run.summary += "\nLoose lines and points left out: " + grouped(dropped);
  add_labels(input, result);
  colour_by_cells(*grid, "AgglomerateId");
  colour_by_cells(*input.grid, "AgglomerateId");
  run.outputs[0]->ShallowCopy(grid);
  run.outputs[1]->ShallowCopy(input.grid);
}

}  // namespace vem::pipeline
