#include "filters/output/field_grid.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkHigherOrderTetra.h>
#include <vtkHigherOrderTriangle.h>
#include <vtkIdTypeArray.h>
#include <vtkPointData.h>

#include "filters/arrays.hpp"
#include "vem/base/threads.hpp"

namespace vem::filters {
namespace {

/// The parametric coordinates of a Lagrange simplex's nodes, in VTK's order.
std::vector<Vec3> lagrange_nodes(int dimension, int order) {
  std::vector<Vec3> nodes(polynomial_count(dimension, order));
  for (Index node = 0; node < count(nodes); ++node) {
    std::array<vtkIdType, 4> steps{};
    (dimension == 2 ? vtkHigherOrderTriangle::BarycentricIndex : vtkHigherOrderTetra::BarycentricIndex)(
        node, steps.data(), order);
    for (int axis = 0; axis < dimension; ++axis) nodes[node][axis] = static_cast<double>(steps[axis]) / order;
  }
  return nodes;
}

void set_separate_cells(vtkUnstructuredGrid& grid, int type, vtkIdType cells, vtkIdType points_each) {
  vtkNew<vtkIdTypeArray> connectivity;
  connectivity->SetNumberOfValues(cells * points_each);
  std::iota(connectivity->GetPointer(0), connectivity->GetPointer(0) + cells * points_each, 0);
  vtkNew<vtkCellArray> array;
  array->SetData(points_each, connectivity);
  grid.SetCells(type, array);
}

}  // namespace

vtkSmartPointer<vtkUnstructuredGrid> make_field_grid(const Input& input, const CellPolynomials& polynomials,
                                                     const Progress& progress) {
  const Mesh& mesh = input.mesh;
  const std::vector<Vec3> nodes = lagrange_nodes(mesh.dimension, polynomials.order);
  PerThread<std::vector<Simplex>> simplices;
  std::vector<vtkIdType> starts(mesh.cell_count() + 1, 0);
  parallel_for(
      mesh.cell_count(), heavy_grain,
      [&](Index cell, int thread) {
        tile_cell(mesh, cell, simplices[thread]);
        starts[cell + 1] = count(simplices[thread]);
      },
      progress.part(0, 0.3));
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const vtkIdType points = starts.back() * count(nodes);
  constexpr double bytes_per_point = 48;
  require_memory(bytes_per_point * static_cast<double>(points),
                 available_memory() / mesh.communicator().ranks_on_node(), "The Field output",
                 "Turn SampleField off, or lower Order.");

  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  vtkNew<vtkFieldData> holder;
  const auto coordinates = add_array<vtkDoubleArray>(*holder, "Points", points, 3);
  const auto values = add_array<vtkDoubleArray>(*grid->GetPointData(), "u", points);
  const auto sources = add_array<vtkIdTypeArray>(*grid->GetCellData(), "SourceCellId", starts.back());
  parallel_for(
      mesh.cell_count(), heavy_grain,
      [&](Index cell, int thread) {
        tile_cell(mesh, cell, simplices[thread]);
        std::fill(sources.begin() + starts[cell], sources.begin() + starts[cell + 1],
                  input.cell_origins[cell]);
        vtkIdType point = starts[cell] * count(nodes);
        for (const auto& [corners, measure] : simplices[thread]) {
          for (const Vec3& node : nodes) {
            Vec3 place = corners[0];
            for (int axis = 0; axis < mesh.dimension; ++axis)
              place += node[axis] * (corners[axis + 1] - corners[0]);
            for (int axis = 0; axis < 3; ++axis) coordinates[3 * point + axis] = place[axis];
            values[point++] = polynomials.value(cell, place);
          }
        }
      },
      progress.part(0.3, 1));

  vtkNew<vtkPoints> places;
  places->SetData(holder->GetArray(0));
  grid->SetPoints(places);
  const bool is_linear = polynomials.order == 1;
  const int triangle = is_linear ? VTK_TRIANGLE : VTK_LAGRANGE_TRIANGLE;
  const int tetrahedron = is_linear ? VTK_TETRA : VTK_LAGRANGE_TETRAHEDRON;
  set_separate_cells(*grid, mesh.dimension == 2 ? triangle : tetrahedron, starts.back(), count(nodes));
  grid->GetPointData()->SetActiveScalars("u");
  return grid;
}

}  // namespace vem::filters
