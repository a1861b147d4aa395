#include "vem/import/polyhedron_faces.hpp"

#include <vtkCellArray.h>
#include <vtkIdList.h>
#include <vtkIdTypeArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

#include "vem/base/error.hpp"

namespace vem {
namespace {

template <class Array, class Values>
vtkSmartPointer<Array> copy_of(const Values& values) {
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfValues(static_cast<vtkIdType>(values.size()));
  std::copy(values.begin(), values.end(), array->GetPointer(0));
  return array;
}

}  // namespace

bool append_polyhedron_faces(vtkUnstructuredGrid& grid, vtkIdType cell, Lists& faces) {
  vtkIdTypeArray* stream = grid.GetFaces();
  vtkIdTypeArray* locations = grid.GetFaceLocations();
  if (stream == nullptr || locations == nullptr || cell >= locations->GetNumberOfValues()) return false;
  const vtkIdType end = stream->GetNumberOfValues();
  vtkIdType at = locations->GetValue(cell);
  if (at < 0 || at >= end) return false;
  for (vtkIdType left = stream->GetValue(at++); left > 0; --left) {
    if (at >= end || stream->GetValue(at) < 0 || stream->GetValue(at) >= end - at) return false;
    for (vtkIdType corners = stream->GetValue(at++); corners > 0; --corners) {
      const vtkIdType point = stream->GetValue(at++);
      if (point < 0 || point >= grid.GetNumberOfPoints()) return false;
      faces.values.push_back(static_cast<Index>(point));
    }
    faces.close_list();
  }
  return true;
}

void CellWriter::add(int type, std::span<const Index> points) {
  types_.push_back(static_cast<unsigned char>(type));
  points_.push_back(points);
  face_locations_.push_back(-1);
}

void CellWriter::add_polyhedron(std::span<const Index> points, const Lists& faces, Index first, Index last) {
  add(VTK_POLYHEDRON, points);
  face_locations_.back() = static_cast<std::int64_t>(face_stream_.size());
  face_stream_.push_back(last - first);
  for (Index face = first; face < last; ++face) {
    face_stream_.push_back(count(faces[face]));
    face_stream_.insert(face_stream_.end(), faces[face].begin(), faces[face].end());
  }
}

void CellWriter::add_copy(vtkDataSet& data, vtkIdType cell, std::span<const Index> new_points) {
  thread_local vtkNew<vtkIdList> ids;
  thread_local std::vector<Index> points;
  data.GetCellPoints(cell, ids);
  points.clear();
  for (const vtkIdType id : *ids) {
    if (id < 0 || id >= count(new_points))
      fail("Cell ", cell, " names a point that does not exist. Repair the file.");
    points.push_back(new_points[id]);
  }
  if (data.GetCellType(cell) != VTK_POLYHEDRON) return add(data.GetCellType(cell), points);
  auto* grid = vtkUnstructuredGrid::SafeDownCast(&data);
  thread_local Lists faces;
  faces.clear();
  if (grid == nullptr || !append_polyhedron_faces(*grid, cell, faces))
    fail("The faces of cell ", cell, " are corrupt. Repair the file.");
  for (Index& point : faces.values) point = new_points[point];
  add_polyhedron(points, faces, 0, faces.size());
}

void CellWriter::write(vtkUnstructuredGrid& grid) const {
  vtkNew<vtkCellArray> cells;
  cells->SetData(copy_of<vtkIdTypeArray>(points_.offsets), copy_of<vtkIdTypeArray>(points_.values));
  const auto types = copy_of<vtkUnsignedCharArray>(types_);
  if (face_stream_.empty()) return grid.SetCells(types, cells, nullptr, nullptr);
  grid.SetCells(types, cells, copy_of<vtkIdTypeArray>(face_locations_),
                copy_of<vtkIdTypeArray>(face_stream_));
}

}  // namespace vem
