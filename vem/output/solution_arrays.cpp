#include "vem/output/solution_arrays.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkGenericCell.h>
#include <vtkIntArray.h>
#include <vtkMath.h>
#include <vtkPointData.h>

#include <algorithm>

#include "vem/input/arrays.hpp"
#include "vem/output/transfer.hpp"
#include "vem/results/solution_field.hpp"
#include "vem/results/split_solution.hpp"

namespace vem::pipeline {
namespace {

/// The points of a Bézier cell carry control values, which u does not pass through. Fills those that are NaN.
void fit_control_values(vtkCell& shape, const std::function<double(const Vec3&)>& value_at,
                        std::span<double> u) {
  const auto size = static_cast<int>(shape.GetNumberOfPoints());
  std::vector<std::vector<double>> matrix(size, std::vector<double>(size, 0));
  std::vector<double*> rows;
  std::vector<double> values;
  const double* nodes = shape.GetParametricCoords();
  for (int node = 0; node < size; ++node) {
    rows.push_back(matrix[node].data());
    values.push_back(u[shape.GetPointId(node)]);
    rows[node][node] = 1;
    if (!std::isnan(values[node])) continue;
    std::array<double, 3> x{};
    int part = 0;
    shape.EvaluateLocation(part, nodes + 3 * node, x.data(), rows[node]);
    values[node] = value_at({x[0], x[1], x[2]});
  }
  if (vtkMath::SolveLinearSystem(rows.data(), values.data(), size) == 0) return;
  for (int node = 0; node < size; ++node) {
    if (std::isnan(u[shape.GetPointId(node)])) u[shape.GetPointId(node)] = values[node];
  }
}

void add_point_values(const Input& input, const OpenedGrid& opened, const Solution& solution,
                      vtkUnstructuredGrid& grid) {
  const auto u = add_array<vtkDoubleArray>(*grid.GetPointData(), "u", grid.GetNumberOfPoints());
  std::transform(opened.point_vertices.begin(), opened.point_vertices.end(), u.begin(),
                 [&](Index vertex) { return vertex == none ? NAN : solution.vertex_values[vertex]; });
  grid.GetPointData()->SetActiveScalars("u");
  if (!input.has_inner_points()) return;
  vtkNew<vtkIdList> points;
  vtkNew<vtkGenericCell> shape;
  const auto read = solution.field->node_reader();
  for_each_host(input, [&](Index grid_cell, Index cell) {
    if (solution.leaves_out(cell)) return;
    if (const int type = grid.GetCellType(grid_cell); type >= VTK_BEZIER_CURVE && type < VTK_BEZIER_PYRAMID) {
      grid.GetCell(grid_cell, shape);
      fit_control_values(
          *shape, [&](const Vec3& node) { return read(cell, node); }, u);
    }
    grid.GetCellPoints(grid_cell, points);
    for (const vtkIdType point : *points) {
      if (!std::isnan(u[point])) continue;
      const double* x = grid.GetPoint(point);
      u[point] = read(cell, {x[0], x[1], x[2]});
    }
  });
}

/// Where a cell of the grid was cut into several, it gets their mean.
void add_means(const Input& input, const Solution& solution, vtkUnstructuredGrid& grid) {
  const auto means = add_array<vtkDoubleArray>(*grid.GetCellData(), "uMean", grid.GetNumberOfCells());
  const auto fluxes = add_array<vtkDoubleArray>(*grid.GetCellData(), "Flux", grid.GetNumberOfCells(), 3);
  grid.GetCellData()->SetActiveVectors("Flux");
  std::fill(means.begin(), means.end(), NAN);
  std::fill(fluxes.begin(), fluxes.end(), NAN);
  Index previous = none;
  Index first_part = none;
  double measure = 0;
  for_each_host(input, [&](std::ptrdiff_t grid_cell, Index cell) {
    double share = 1;
    if (std::exchange(previous, grid_cell) == grid_cell) {
      if (measure == 0) measure = cell_measure(input.mesh, first_part);
      measure += cell_measure(input.mesh, cell);
      share = cell_measure(input.mesh, cell) / measure;
    } else {
      first_part = cell;
      measure = 0;
    }
    const auto blend = [&](double& mean, double value) {
      mean = share == 1 ? value : std::lerp(mean, value, share);
    };
    blend(means[grid_cell], solution.cell_means[cell]);
    for (int axis = 0; axis < 3; ++axis)
      blend(fluxes[3 * grid_cell + axis], solution.cell_fluxes[cell][axis]);
  });
}

void add_error(const Input& input, const char* name, std::span<const double> errors,
               vtkUnstructuredGrid& grid) {
  const auto values = add_array<vtkDoubleArray>(*grid.GetCellData(), name, grid.GetNumberOfCells());
  std::fill(values.begin(), values.end(), NAN);
  for (Index cell = 0; cell < count(errors); ++cell) {
    double& value = values[input.cell_origins[cell]];
    value = std::isnan(value) ? errors[cell] : std::hypot(value, errors[cell]);
  }
}

}  // namespace

void add_solution_arrays(const Input& input, const OpenedGrid& opened, const Solution& solution,
                         vtkUnstructuredGrid& grid) {
  add_point_values(input, opened, solution, grid);
  add_means(input, solution, grid);
  for (const char* name : {"ErrorL2", "ErrorH1", "ErrorIndicator", "CellOrder"})
    grid.GetCellData()->RemoveArray(name);
  if (solution.estimate) add_error(input, "ErrorIndicator", solution.estimate->cells, grid);
  if (!solution.rounds.empty()) {
    const auto orders = add_array<vtkIntArray>(*grid.GetCellData(), "CellOrder", grid.GetNumberOfCells());
    std::fill(orders.begin(), orders.end(), 0);
    for_each_host(input, [&](Index grid_cell, Index cell) {
      orders[grid_cell] = std::max(orders[grid_cell], solution.cell_orders[cell]);
    });
  }
  if (!solution.errors) return;
  add_error(input, "ErrorL2", solution.errors->cell_l2, grid);
  add_error(input, "ErrorH1", solution.errors->cell_h1, grid);
}

void set_solution_fields(const Solution& solution, vtkUnstructuredGrid& grid) {
  remove_solution_fields(*grid.GetFieldData());
  set_count_field(grid, "DOFs", solution.dofs);
  set_count_field(grid, "HighestOrder", solution.field->order());
  const auto [low, high, place] = solution.extremes;
  set_field(grid, "uMin", low);
  set_field(grid, "uMax", high);
  const auto coordinates = add_array<vtkDoubleArray>(*grid.GetFieldData(), "uMaxAt", 1, 3);
  for (int axis = 0; axis < 3; ++axis) coordinates[axis] = place[axis];
  set_count_field(grid, "Iterations", solution.iterations);
  set_count_field(grid, "Factorizations", solution.factorizations);
  set_field(grid, "Residual", solution.residual);
  set_field(grid, "AssemblySeconds", solution.assembly_seconds);
  set_field(grid, "SolveSeconds", solution.solve_seconds);
  set_field(grid, "BoundaryHeatFlow", solution.balance.inflows);
  set_field(grid, "BoundaryArea", solution.boundary.faces->row_areas);
  if (!solution.balance.contacts.empty()) set_field(grid, "ContactHeatFlow", solution.balance.contacts);
  if (solution.nonlinear_iterations > 0)
    set_count_field(grid, "NonlinearIterations", solution.nonlinear_iterations);
  set_field(grid, "TotalSource", solution.balance.source);
  set_field(grid, "TotalReaction", solution.balance.reaction);
  set_field(grid, "HeatStorageRate", solution.balance.storage);
  set_field(grid, "HeatImbalance", solution.balance.imbalance());
  set_field(grid, "FacetError", solution.facet_error);
  if (solution.estimate) set_field(grid, "EstimatedError", solution.estimate->relative);
  if (solution.estimate) set_field(grid, "PeakError", solution.peak_error);
  if (solution.condition_number) set_field(grid, "ConditionNumber", *solution.condition_number);
  if (!solution.errors) return;
  set_field(grid, "RelativeErrorL2", solution.errors->relative_l2);
  set_field(grid, "RelativeErrorH1", solution.errors->relative_h1);
}

}  // namespace vem::pipeline
