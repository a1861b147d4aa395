#include "vem/steps/cut_grid.hpp"

#include <vtkIdList.h>

#include <bit>
#include <limits>

#include "vem/cut/facets.hpp"
#include "vem/cut/payoff.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/cell_labels.hpp"
#include "vem/input/group_table.hpp"
#include "vem/input/mixed_arrays.hpp"
#include "vem/input/regions.hpp"
#include "vem/output/coarsening_summary.hpp"
#include "vem/output/cut_output.hpp"
#include "vem/steps/on_first_rank.hpp"
#include "vem/steps/read_input.hpp"

namespace vem::pipeline {
namespace {

/// Whether some points were Float32. Fused faces are then flat only to that precision, which the output must
/// tell its readers.
bool has_float_precision(const Mesh& mesh) {
  double extent = 0;
  for (const Vec3& point : mesh.points) extent = std::max(extent, norm(point));
  return mesh.precision > 100 * std::numeric_limits<double>::epsilon() * mesh.communicator().max(extent);
}

/// Whether points that are stored as doubles were Float32 before, as after some of ParaView's filters. Round
/// numbers do not count, since they are exact.
bool was_widened(const Mesh& mesh) {
  bool is_wide = false;
  bool is_rounded = false;
  for (Index vertex = 0; vertex < mesh.vertex_count() && !is_wide; ++vertex) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto narrow = static_cast<float>(mesh.points[vertex][axis]);
      is_wide |= narrow != mesh.points[vertex][axis];
      is_rounded |= std::bit_cast<std::uint32_t>(narrow) % 16 != 0;
    }
  }
  return !mesh.communicator().any(is_wide) && mesh.communicator().any(is_rounded);
}

/// The cells of a closed surface, in the part of boundary cells.
BoundaryCells facets_as_boundary(const Input& input) {
  BoundaryCells boundary(input);
  boundary.of_faces.clear();
  for (const Index cell : input.cell_origins) boundary.of_faces.push_back({cell});
  return boundary;
}

/// Gmsh's elementary surfaces meet where nothing changes.
std::vector<Index> number_face_groups(BoundaryCells boundary) {
  vtkNew<vtkCellData> data;
  data->ShallowCopy(boundary.data);
  vtkDataArray* physical = data->GetArray("gmsh:physical");
  if (physical == nullptr || physical->GetRange()[1] <= 0) return {};
  data->RemoveArray("gmsh:geometrical");
  boundary.data = data;
  return number_face_tags(boundary, {});
}

/// Gives each vertex of a named line a tag of its own, so that it stays.
void pin_named_lines(const Input& input, std::vector<Index>& tags) {
  vtkDataArray* keys = input.grid->GetCellData()->GetArray(cell_keys_array);
  vtkNew<vtkIdList> points;
  for (Index cell = 0; input.mesh.dimension == 3 && cell < count(input.cell_dimensions); ++cell) {
    if (input.cell_dimensions[cell] != 1 || key_at(keys, cell) == none) continue;
    tags.resize(input.mesh.vertex_count(), none);
    input.grid->GetCellPoints(cell, points);
    for (const vtkIdType point : *points) {
      const Index vertex =
          point >= 0 && point < count(input.point_vertices) ? input.point_vertices[point] : none;
      if (vertex != none) tags[vertex] = count(tags) + vertex;
    }
  }
}

void cut_whole_input(Run& run, const Input& input, const AgglomerateSettings& settings, CutOptions options) {
  const bool is_surface = input.mesh.dimension == 2 && !cutting::common_normal(input.mesh);
  if (!is_surface) add_cell_labels(input);
  const BoundaryCells boundary = is_surface ? facets_as_boundary(input) : BoundaryCells(input);
  const bool detects = settings.detect_regions && settings.region_arrays.empty() && !is_surface;
  Regions regions = find_regions(input, settings.region_arrays,
                                 detects ? find_material_arrays(input) : std::vector<std::string>());
  options.regions = std::move(regions.numbers);
  options.face_tags = number_face_tags(boundary, regions.names);
  options.face_groups = number_face_groups(boundary);
  options.vertex_tags = number_vertex_tags(input);
  pin_named_lines(input, options.vertex_tags);
  options.progress = run.progress.part(0.25, 0.8);

  const CutMesh result = cut(input.mesh, options);
  run.warn(result.warnings);
  const CutOutput output = make_cut_output(input, boundary, options, result, run.progress.part(0.8, 0.95));
  const InteriorCounts interior = count_interior(input.mesh);
  if (const std::string warning = warn_of_facets(input.mesh, interior, result); !warning.empty())
    run.warnings.push_back(warning);
  if (!output.lost_groups.empty()) {
    run.warnings.push_back(
        "Method \"Cut\" keeps only those points of a large node set that lie on a surface or a joint." +
        summary_line("These have lost some: ", output.lost_groups));
  }
  run.summary =
      describe_coarsening(input.mesh, interior, result.mesh, *output.grid, run.progress.part(0.95, 1));
  record_mixed_arrays(output.mixed_arrays, *output.grid->GetFieldData());
  if (is_surface) {
    const std::set<Index> bodies(result.cell_regions.begin(), result.cell_regions.end());
    run.summary += "\nBodies within the closed surface: " + grouped(count(bodies));
  }
  run.summary += summary_line("Regions kept apart: ", regions.names) +
                 summary_line("Arrays mixed: ", output.mixed_arrays);
  if (output.dropped_cells > 0)
    run.summary += "\nLoose lines and points left out: " + grouped(output.dropped_cells);
  colour_by_cells(*output.grid, "AgglomerateId");
  run.outputs[0]->ShallowCopy(output.grid);
}

}  // namespace

void cut_grid(Run& run, const AgglomerateSettings& settings) {
  CutOptions options{
      .size = settings.cut_size, .layers = settings.cut_layers, .weld_points = settings.weld_points};
  check_options(options);
  const Input input =
      read_input(run, {.weld_points = settings.weld_points, .share = 0.2, .needs_spreading = false});
  const bool is_float = has_float_precision(input.mesh);
  options.rounds_to_float = is_float || was_widened(input.mesh);
  const ImportOptions reading{.weld_points = settings.weld_points,
                              .rounded_to_float = options.rounds_to_float,
                              .progress = run.progress.part(0.2, 0.25)};
  const auto work = [&](Run& own, const Input& whole) { cut_whole_input(own, whole, settings, options); };
  if (run.communicator.distributed()) {
    on_first_rank(run, input, reading, "AgglomerateId", work);
  } else if (options.rounds_to_float != is_float) {
    work(run, Input{import_grid(*input.grid, reading), input.grid});
  } else {
    work(run, input);
  }
  colour_by_cells(*input.grid, "AgglomerateId");
  run.outputs[1]->ShallowCopy(input.grid);
}

}  // namespace vem::pipeline
