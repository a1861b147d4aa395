#include "vem/output/boundary_grid.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>

#include <algorithm>

#include "vem/import/write_grid.hpp"
#include "vem/input/arrays.hpp"

namespace vem::pipeline {

vtkSmartPointer<vtkUnstructuredGrid> make_boundary_grid(const BoundaryFaces& faces) {
  CellWriter cells;
  for (Index polygon = 0; polygon < faces.polygons.size(); ++polygon) {
    const auto nodes = faces.polygons[polygon];
    if (polygon < count(faces.is_curved) && faces.is_curved[polygon]) {
      cells.add(nodes.size() == 3 ? VTK_QUADRATIC_EDGE : VTK_QUADRATIC_TRIANGLE, nodes);
    } else {
      add_polygon(faces.points, nodes, cells);
    }
  }
  auto grid = make_grid(faces.points, cells);
  std::transform(faces.rows.begin(), faces.rows.end(),
                 add_array<vtkIntArray>(*grid->GetCellData(), "Row", count(faces.rows)).begin(),
                 [](Index row) { return row + 1; });
  colour_by_cells(*grid, "Row");
  set_field(*grid, "BoundaryArea", faces.row_areas);
  return grid;
}

void add_boundary_values(const Solution& solution, vtkUnstructuredGrid& grid) {
  const auto add = [](vtkFieldData& data, const char* name, const std::vector<double>& values) {
    std::copy(values.begin(), values.end(), add_array<vtkDoubleArray>(data, name, count(values)).begin());
  };
  add(*grid.GetPointData(), "u", solution.boundary.values);
  add(*grid.GetCellData(), "HeatFlux", solution.boundary.fluxes);
  set_field(grid, "BoundaryHeatFlow", solution.balance.inflows);
  if (!solution.boundary.has_enclosure) return;
  add(*grid.GetCellData(), "NetRadiation", solution.boundary.net_radiation);
  add(*grid.GetCellData(), "AmbientView", solution.boundary.ambient_views);
}

}  // namespace vem::pipeline
