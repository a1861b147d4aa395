#include "vtkVEMSurfaceMender.h"

#include <vtkCallbackCommand.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkGenericCell.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataRepresentation.h>
#include <vtkPolyData.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>
#include <cmath>

#include "plugin/proxies/wireframe_ids.hpp"
#include "vem/base/lists.hpp"
#include "vem/input/own_arrays.hpp"

vtkStandardNewMacro(vtkVEMSurfaceMender);

namespace vem::client {
namespace {

/// A polygon of the surface, and one that lies on top of it.
struct Overlap {
  Index under;
  Index top;
};

int dimension_of(vtkUnstructuredGrid& grid, Index cell) {
  thread_local vtkNew<vtkGenericCell> model;
  model->SetCellType(grid.GetCellType(cell));
  return model->GetCellDimension();
}

/// `origins` has each polygon's cell of the grid. Triangulation may have made several of one.
std::vector<Overlap> find_overlaps(vtkUnstructuredGrid& grid, vtkPolyData& surface,
                                   std::span<const Index> origins) {
  const auto is_flat = [&](Index polygon) { return dimension_of(grid, origins[polygon]) == 2; };
  const auto first = static_cast<Index>(surface.GetNumberOfVerts() + surface.GetNumberOfLines());
  const auto last = static_cast<Index>(first + surface.GetNumberOfPolys());
  vtkNew<vtkIdList> points;
  Lists flat_points;
  for (Index polygon = 0; polygon < last; ++polygon) {
    if (polygon >= first && is_flat(polygon)) {
      surface.GetPolys()->GetCellAtId(polygon - first, points);
      flat_points.values.insert(flat_points.values.end(), points->begin(), points->end());
    }
    flat_points.close_list();
  }
  if (flat_points.values.empty()) return {};
  const Lists at_points = transpose(flat_points, static_cast<Index>(surface.GetNumberOfPoints()));
  std::vector<Overlap> overlaps;
  for (Index polygon = first; polygon < last; ++polygon) {
    surface.GetPolys()->GetCellAtId(polygon - first, points);
    if (points->GetNumberOfIds() == 0) continue;
    Index top = none;
    for (const Index other : at_points[static_cast<Index>(points->GetId(0))]) {
      const auto has_point = [&](vtkIdType point) {
        const auto there = at_points[static_cast<Index>(point)];
        return std::any_of(there.begin(), there.end(),
                           [&](Index piece) { return origins[piece] == origins[other]; });
      };
      if ((top == none || origins[other] > origins[top]) &&
          std::all_of(points->begin(), points->end(), has_point))
        top = other;
    }
    if (top != none && origins[top] != origins[polygon]) overlaps.push_back({polygon, top});
  }
  return overlaps;
}

void mend(vtkUnstructuredGrid& grid, vtkPolyData& surface) {
  vtkCellData& data = *surface.GetCellData();
  vtkDataArray* ids = data.GetArray("vtkOriginalCellIds");
  if (ids == nullptr || ids->GetNumberOfTuples() != surface.GetNumberOfCells()) return;
  std::vector<Index> origins(surface.GetNumberOfCells());
  for (Index polygon = 0; polygon < count(origins); ++polygon) {
    origins[polygon] = static_cast<Index>(ids->GetComponent(polygon, 0));
    if (origins[polygon] < 0 || origins[polygon] >= grid.GetNumberOfCells()) return;
  }
  const std::vector<Overlap> overlaps = find_overlaps(grid, surface, origins);
  if (overlaps.empty()) return;
  // For each boundary cell, a polygon of the solid under it.
  std::vector<Index> faces(grid.GetNumberOfCells(), none);
  for (const auto [under, top] : overlaps) {
    if (dimension_of(grid, origins[under]) == 3) faces[origins[top]] = under;
  }
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    vtkAbstractArray* given = data.GetAbstractArray(index);
    if (given->GetName() == nullptr || std::string_view(given->GetName()).starts_with("vtk") ||
        given->GetNumberOfTuples() != count(origins))
      continue;
    const bool is_ours = pipeline::is_own_cell_array(given->GetName(), data.HasArray("uMean") != 0);
    const auto mended = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(given->GetDataType()));
    mended->DeepCopy(given);
    mended->SetName(given->GetName());
    auto* numbers = vtkDataArray::SafeDownCast(given);
    for (Index polygon = 0; polygon < count(origins); ++polygon) {
      const Index face = faces[origins[polygon]];
      const double own = face == none || numbers == nullptr ? 0 : numbers->GetComponent(polygon, 0);
      if (face != none && (is_ours || std::isnan(own) || own == -1)) mended->SetTuple(polygon, face, given);
    }
    for (const auto [under, top] : overlaps) mended->SetTuple(under, top, mended);
    data.AddArray(mended);
  }
}

void on_surface_made(vtkObject* caller, unsigned long /*event*/, void* /*client*/, void* /*data*/) {
  auto* representation = vtkPVDataRepresentation::SafeDownCast(caller);
  if (representation == nullptr || representation->GetNumberOfInputConnections(0) != 1) return;
  auto* grid = vtkUnstructuredGrid::SafeDownCast(representation->GetInputDataObject(0, 0));
  vtkDataObject* drawn = representation->GetRenderedDataObject(0);
  if (grid == nullptr || drawn == nullptr) return;
  try {
    for (vtkPolyData* surface : vtkCompositeDataSet::GetDataSets<vtkPolyData>(drawn)) mend(*grid, *surface);
  } catch (const std::bad_alloc&) {
    // Specks are better than a crash.
  }
}

}  // namespace
}  // namespace vem::client

void vtkVEMSurfaceMender::Watch(vtkAlgorithm* representation) {
  if (representation == nullptr) return;
  vem::client::name_wireframe_ids(*representation);
  vtkNew<vtkCallbackCommand> callback;
  callback->SetCallback(vem::client::on_surface_made);
  representation->AddObserver(vtkCommand::EndEvent, callback);
}
