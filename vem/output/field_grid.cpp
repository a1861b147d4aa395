#include "vem/output/field_grid.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkPointData.h>

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/import/write_grid.hpp"
#include "vem/input/arrays.hpp"
#include "vem/output/part_arrays.hpp"

namespace vem::pipeline {

FieldGrid::FieldGrid(const Input& input, const NamedGroups& groups, const Solution& solution,
                     const Progress& progress)
    : dimension_(input.mesh.dimension),
      interfaces_(in_detail(solution).polynomials.interfaces),
      field_(solution.detail ? *solution.detail->cells.mesh : input.mesh, in_detail(solution), progress),
      bare_(make_grid(field_.points, {})) {
  vtkNew<vtkFieldData> holder;
  std::copy(field_.connectivity.begin(), field_.connectivity.end(),
            add_array<vtkIdTypeArray>(*holder, "Points", std::ssize(field_.connectivity)).begin());
  vtkNew<vtkCellArray> cells;
  cells->SetData(field_.points_each, holder->GetArray(0));
  const bool is_linear = field_.order == 1;
  const int triangle = is_linear ? VTK_TRIANGLE : VTK_LAGRANGE_TRIANGLE;
  const int tetrahedron = is_linear ? VTK_TETRA : VTK_LAGRANGE_TETRAHEDRON;
  bare_->SetCells(dimension_ == 2 ? triangle : tetrahedron, cells);
  if (!is_linear) field_.connectivity = std::vector<Index>();
  const auto sources = add_array<vtkIdTypeArray>(*bare_->GetCellData(), "SourceCellId", field_.starts.back());
  for (Index cell = 0; cell < input.mesh.cell_count(); ++cell) {
    for (const Index part :
         solution.detail ? solution.detail->cells.parts[cell] : std::span<const Index>(&cell, 1))
      std::fill(sources.begin() + field_.starts[part], sources.begin() + field_.starts[part + 1],
                input.cell_origins[cell]);
  }
  add_part_arrays(input, groups, *bare_);
}

double FieldGrid::balancing_value(Index cell, const CellPolynomials& polynomials,
                                  std::span<const double> values) const {
  const std::vector<Vec3>& points = field_.points;
  const Vec3& centre = points[field_.centres[cell]];
  double excess = 0;
  double total = 0;
  for (auto simplex = field_.starts[cell]; simplex < field_.starts[cell + 1]; ++simplex) {
    const auto corners =
        std::span(field_.connectivity).subspan(simplex * field_.points_each, field_.points_each);
    const Vec3 base = area_vector(points, corners.first(3));
    const double measure = dimension_ == 2 ? norm(base) : dot(base, points[corners[3]] - centre);
    Vec3 middle;
    for (const Index corner : corners.subspan(1)) {
      excess += measure * values[corner];
      middle += (points[corner] - centre) / dimension_;
    }
    excess -= measure * dimension_ * polynomials.value(cell, centre + middle);
    total += measure;
  }
  return polynomials.value(cell, centre) - excess / total;
}

vtkSmartPointer<vtkUnstructuredGrid> FieldGrid::make(const Solution& whole, const Progress& progress) const {
  const Solution& solution = in_detail(whole);
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  grid->ShallowCopy(bare_);
  vtkPointData& data = *grid->GetPointData();
  const auto values = add_array<vtkDoubleArray>(data, "u", count(field_.points));
  const auto fluxes = add_array<vtkDoubleArray>(data, "Flux", count(field_.points), 3);
  data.SetActiveScalars("u");
  data.SetActiveVectors("Flux");
  parallel_for(
      count(field_.points), light_grain,
      [&](Index point, int /*thread*/) {
        const auto cells = field_.point_cells[point];
        double sum = 0;
        Vec3 flow;
        for (const Index cell : cells) {
          const auto [value, flux] = solution.polynomials.value_and_flux(cell, field_.points[point]);
          sum += value;
          flow += flux;
        }
        const Index vertex = field_.point_vertices[point];
        values[point] = vertex == none ? sum / count(cells) : solution.vertex_values[vertex];
        for (int axis = 0; axis < 3; ++axis)
          fluxes[3 * static_cast<std::size_t>(point) + axis] = flow[axis] / count(cells);
      },
      progress);
  if (field_.order > 1) return grid;
  parallel_for(count(field_.centres), heavy_grain, [&](Index cell, int /*thread*/) {
    if (field_.centres[cell] != none)
      values[field_.centres[cell]] = balancing_value(cell, solution.polynomials, values);
  });
  return grid;
}

}  // namespace vem::pipeline
