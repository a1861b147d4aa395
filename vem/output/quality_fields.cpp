#include "vem/output/quality_fields.hpp"

#include <iomanip>

#include "vem/input/arrays.hpp"

namespace vem::pipeline {

std::array<GlobalIndex, 4> interior_dofs(const Mesh& mesh) { return interior_dofs(count_interior(mesh)); }

std::array<GlobalIndex, 4> interior_dofs(const InteriorCounts& counts) {
  return {counts.dofs(1), counts.dofs(2), counts.dofs(3), counts.dofs(4)};
}

std::string set_quality_fields(vtkUnstructuredGrid& grid, const QualitySummary& summary,
                               std::span<const GlobalIndex> dofs) {
  set_count_field(grid, "CellCount", summary.cells);
  set_field(grid, "MeshQuality", summary.mesh_quality);
  set_field(grid, "MinQuality", summary.min_quality);
  set_count_field(grid, "NotStarShapedCells", summary.not_star_shaped);
  set_count_field(grid, "InteriorDOFs", dofs);
  return message(std::fixed, std::setprecision(3), "Root of the mean quality: ", summary.mesh_quality,
                 "\nWorst cell: ", summary.min_quality,
                 "\nNot star-shaped: ", grouped(summary.not_star_shaped));
}

}  // namespace vem::pipeline
