#include "vem/steps/score_grid.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include "vem/base/threads.hpp"
#include "vem/cut/payoff.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/input.hpp"
#include "vem/output/quality_fields.hpp"
#include "vem/steps/read_input.hpp"

namespace vem::pipeline {
namespace {

/// A cell that was cut into several, such as a triangle strip, is as good as its worst part.
CellQuality score_parts(const Mesh& mesh, Index first, Index last, CellScorer& scorer) {
  CellQuality worst = scorer(first);
  if (last == first + 1) return worst;
  double measure = worst.measure;
  for (Index part = first + 1; part < last; ++part) {
    const CellQuality score = scorer(part);
    measure += score.measure;
    if (score.quality < worst.quality) worst = score;
  }
  worst.measure = measure;
  worst.diameter =
      diameter(mesh.points, {mesh.cell_vertices[first].begin(), mesh.cell_vertices[last - 1].end()});
  return worst;
}

/// Returns the values of Quality.
std::span<const double> add_cell_scores(const Input& input, const Progress& progress) {
  const Mesh& mesh = input.mesh;
  vtkCellData& data = *input.grid->GetCellData();
  const Index cells = count(input.defects);
  std::vector<std::pair<double CellQuality::*, std::span<double>>> columns;
  for (const auto& [name, member] : {std::pair{"Quality", &CellQuality::quality},
                                     {"KernelRatio", &CellQuality::kernel_ratio},
                                     {"SizeRatio", &CellQuality::size_ratio},
                                     {"CountRatio", &CellQuality::count_ratio},
                                     {"AlignmentRatio", &CellQuality::alignment_ratio},
                                     {"Measure", &CellQuality::measure},
                                     {"Diameter", &CellQuality::diameter}}) {
    if (mesh.dimension == 2 || member != &CellQuality::alignment_ratio)
      columns.emplace_back(member, add_array<vtkDoubleArray>(data, name, cells));
  }
  const std::span<int> defects = add_array<vtkIntArray>(data, "Defect", cells);
  const std::vector<Index>& origins = input.cell_origins;
  PerThread<CellScorer> scorers(&mesh);
  const auto score_run = [&](Index begin, Index end, int thread) {
    auto next = static_cast<Index>(std::lower_bound(origins.begin(), origins.end(), begin) - origins.begin());
    for (Index cell = begin; cell < end; ++cell) {
      const Index first = next;
      while (next < count(origins) && origins[next] == cell) ++next;
      defects[cell] = static_cast<int>(input.defects[cell]);
      CellQuality score{NAN, NAN, NAN, NAN, NAN, NAN, NAN};
      if (input.defects[cell] != Defect::sound) {
        score = {};
      } else if (next > first) {
        score = score_parts(mesh, first, next, scorers[thread]);
      }
      for (const auto& [member, values] : columns) values[cell] = score.*member;
    }
  };
  parallel_runs(cells, 8 * heavy_grain, score_run, progress);
  return columns[0].second;
}

}  // namespace

void score_grid(Run& run, bool weld_points) {
  const Input input = read_input(run, {.weld_points = weld_points, .tolerate_defects = true, .share = 0.6});
  vtkUnstructuredGrid& grid = *input.grid;
  QualitySummary summary = summarize(add_cell_scores(input, run.progress.part(0.6, 0.85)), run.communicator);
  const auto sound = std::count(input.defects.begin(), input.defects.end(), Defect::sound);
  const GlobalIndex defective = run.communicator.sum(std::ssize(input.defects) - sound);
  summary.not_star_shaped -= defective;
  const InteriorCounts interior = count_interior(input.mesh);
  const auto dofs = interior_dofs(interior);

  run.summary = message("Cells: ", grouped(summary.cells), "\n", set_quality_fields(grid, summary, dofs),
                        "\nDefective: ", grouped(defective));
  for (int order = 1; order <= 3; ++order)
    run.summary += message("\nDOFs at order ", order, ": ", grouped(dofs[order - 1]));
  run.summary += message("\n", dof_note);
  if (defective == 0) run.summary += message("\n", advise_on_coarsening(input.mesh, interior));
  set_count_field(grid, "DefectiveCells", defective);
  if (defective > 0) {
    run.warnings.push_back(describe_defects(grid, input.defects, run.communicator) +
                           " Threshold the Defect array to see such cells.");
  }
  colour_by_cells(grid, "Quality");
  run.outputs[0]->ShallowCopy(&grid);
}

}  // namespace vem::pipeline
