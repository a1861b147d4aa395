#include "vem/import/polyhedron_faces.hpp"

#include <vtkCell3D.h>
#include <vtkCellArray.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkIdTypeArray.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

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

vtkSmartPointer<vtkCellArray> cell_array(const Lists& lists) {
  auto cells = vtkSmartPointer<vtkCellArray>::New();
  cells->SetData(copy_of<vtkIdTypeArray>(lists.offsets), copy_of<vtkIdTypeArray>(lists.values));
  return cells;
}

/// True from ParaView 5.13. VTK's version number does not tell: 5.12 and 5.13 both call theirs 9.3.
template <class Grid>
concept KeepsFacesInCellArrays = requires(Grid& grid) {
  grid.GetPolyhedronFaces();
};

bool append_face(std::span<const vtkIdType> points, vtkIdType point_count, Lists& faces) {
  for (const vtkIdType point : points) {
    if (point < 0 || point >= point_count) return false;
    faces.values.push_back(static_cast<Index>(point));
  }
  faces.close_list();
  return true;
}

/// VTK trusts the offsets that a file gives.
[[maybe_unused]] bool read_list(vtkCellArray* lists, vtkIdType list, vtkIdList* scratch,
                                std::span<const vtkIdType>& values) {
  if (lists == nullptr || list < 0 || list >= lists->GetNumberOfCells()) return false;
  const double begin = lists->GetOffsetsArray()->GetComponent(list, 0);
  const double end = lists->GetOffsetsArray()->GetComponent(list + 1, 0);
  if (begin < 0 || begin > end || end > static_cast<double>(lists->GetNumberOfConnectivityIds()))
    return false;
  vtkIdType size = 0;
  const vtkIdType* first = nullptr;
  lists->GetCellAtId(list, size, first, scratch);
  values = {first, static_cast<std::size_t>(size)};
  return true;
}

/// Before VTK 9.4 that is no sign of a corrupt file, and there is a remedy to give.
bool lacks_all_faces(vtkIdType cell) {
  if (VTK_VERSION_NUMBER >= VTK_VERSION_CHECK(9, 4, 0)) return false;
  fail("Cell ", cell,
       " is a polyhedron without faces. This ParaView drops the faces in .vtu files from ParaView 6 or VTK "
       "9.4 "
       "and later. Use ParaView 6, or save the mesh there as a legacy .vtk file.");
}

template <class Grid>
bool append_faces(Grid& grid, vtkIdType cell, Lists& faces) {
  if constexpr (KeepsFacesInCellArrays<Grid>) {
    if (grid.GetPolyhedronFaces() == nullptr) return lacks_all_faces(cell);
    thread_local const std::array<vtkNew<vtkIdList>, 2> scratch;
    std::span<const vtkIdType> numbers;
    std::span<const vtkIdType> points;
    return read_list(grid.GetPolyhedronFaceLocations(), cell, scratch[0], numbers) &&
           std::all_of(numbers.begin(), numbers.end(), [&](vtkIdType face) {
             return read_list(grid.GetPolyhedronFaces(), face, scratch[1], points) &&
                    append_face(points, grid.GetNumberOfPoints(), faces);
           });
  } else {
    vtkIdTypeArray* stream = grid.GetFaces();
    vtkIdTypeArray* locations = grid.GetFaceLocations();
    if (stream == nullptr || locations == nullptr) return lacks_all_faces(cell);
    const vtkIdType end = stream->GetNumberOfValues();
    vtkIdType at = cell < locations->GetNumberOfValues() ? locations->GetValue(cell) : -1;
    if (at < 0 || at >= end) return false;
    for (vtkIdType left = stream->GetValue(at++); left > 0; --left) {
      if (at >= end || stream->GetValue(at) < 0 || stream->GetValue(at) >= end - at) return false;
      const vtkIdType corners = stream->GetValue(at++);
      if (!append_face(std::span(stream->GetPointer(at), corners), grid.GetNumberOfPoints(), faces))
        return false;
      at += corners;
    }
    return true;
  }
}

/// Cell c has the faces from first_faces[c] up to first_faces[c + 1].
template <class Grid>
void set_polyhedral_cells(Grid& grid, vtkUnsignedCharArray* types, vtkCellArray* cells,
                          const std::vector<Index>& first_faces, const Lists& faces) {
  if constexpr (KeepsFacesInCellArrays<Grid>) {
    Lists face_numbers;
    face_numbers.offsets.assign(first_faces.begin(), first_faces.end());
    face_numbers.values.resize(faces.size());
    std::iota(face_numbers.values.begin(), face_numbers.values.end(), 0);
    grid.SetPolyhedralCells(types, cells, cell_array(face_numbers), cell_array(faces));
  } else {
    vtkNew<vtkIdTypeArray> locations;
    vtkNew<vtkIdTypeArray> stream;
    locations->Allocate(types->GetNumberOfValues());
    stream->Allocate(types->GetNumberOfValues() + faces.size() + static_cast<vtkIdType>(faces.values.size()));
    for (Index cell = 0; cell < types->GetNumberOfValues(); ++cell) {
      const bool is_polyhedron = types->GetValue(cell) == VTK_POLYHEDRON;
      locations->InsertNextValue(is_polyhedron ? stream->GetNumberOfValues() : -1);
      if (is_polyhedron) stream->InsertNextValue(first_faces[cell + 1] - first_faces[cell]);
      for (Index face = first_faces[cell]; face < first_faces[cell + 1]; ++face) {
        stream->InsertNextValue(count(faces[face]));
        for (const Index point : faces[face]) stream->InsertNextValue(point);
      }
    }
    grid.SetCells(types, cells, locations, stream);
  }
}

}  // namespace

bool append_polyhedron_faces(vtkUnstructuredGrid& grid, vtkIdType cell, Lists& faces) {
  return append_faces(grid, cell, faces);
}

bool clip_needs_uniform_cells() { return !KeepsFacesInCellArrays<vtkUnstructuredGrid>; }

bool is_turned_box(vtkDataSet& data, vtkIdType cell) {
  const int type = data.GetCellType(cell);
  if (type != VTK_VOXEL && type != VTK_PIXEL) return false;
  thread_local vtkNew<vtkIdList> ids;
  data.GetCellPoints(cell, ids);
  if (ids->GetNumberOfIds() != (type == VTK_VOXEL ? 8 : 4) ||
      std::any_of(ids->begin(), ids->end(),
                  [&](vtkIdType id) { return id < 0 || id >= data.GetNumberOfPoints(); }))
    return false;
  std::array<double, 3> origin{};
  std::array<double, 3> end{};
  data.GetPoint(ids->GetId(0), origin.data());
  for (int edge = 0; edge < (type == VTK_VOXEL ? 3 : 2); ++edge) {
    data.GetPoint(ids->GetId(1 << edge), end.data());
    const int changed = (end[0] != origin[0]) + (end[1] != origin[1]) + (end[2] != origin[2]);
    if (changed > 1 || (type == VTK_VOXEL && end[edge] == origin[edge])) return true;
  }
  return false;
}

void CellWriter::add(int type, std::span<const Index> points) {
  types_.push_back(static_cast<unsigned char>(type));
  points_.push_back(points);
  first_faces_.push_back(faces_.size());
}

void CellWriter::add_polyhedron(std::span<const Index> points, const Lists& faces, Index first, Index last) {
  for (Index face = first; face < last; ++face) faces_.push_back(faces[face]);
  add(VTK_POLYHEDRON, points);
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
  if (is_turned_box(data, cell)) {
    for (std::size_t i = 2; i < points.size(); i += 4) std::swap(points[i], points[i + 1]);
    return add(points.size() == 4 ? VTK_QUAD : VTK_HEXAHEDRON, points);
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

void CellWriter::make_uniform() {
  if (std::find(types_.begin(), types_.end(), VTK_POLYHEDRON) == types_.end()) return;
  const CellWriter mixed = std::exchange(*this, {});
  vtkNew<vtkGenericCell> model;
  std::vector<Index> loop;
  for (Index cell = 0; cell < mixed.points_.size(); ++cell) {
    const int type = mixed.types_[cell];
    const auto points = mixed.points_[cell];
    if (type == VTK_POLYHEDRON) {
      add_polyhedron(points, mixed.faces_, mixed.first_faces_[cell], mixed.first_faces_[cell + 1]);
      continue;
    }
    if (type < VTK_TETRA || type > VTK_HEXAGONAL_PRISM) {
      add(type == VTK_QUAD ? VTK_POLYGON : type, points);
      continue;
    }
    model->SetCellType(type);
    for (int face = 0; face < model->GetNumberOfFaces(); ++face) {
      const vtkIdType* corners = nullptr;
      const vtkIdType size =
          vtkCell3D::SafeDownCast(model->GetRepresentativeCell())->GetFacePoints(face, corners);
      loop.clear();
      for (vtkIdType i = 0; i < size; ++i) loop.push_back(points[corners[i]]);
      if (type == VTK_VOXEL) std::swap(loop[2], loop[3]);
      // A collapsed cell names points twice.
      loop.erase(std::unique(loop.begin(), loop.end()), loop.end());
      if (loop.back() == loop.front()) loop.pop_back();
      if (loop.size() >= 3) faces_.push_back(loop);
    }
    loop.clear();
    for (const Index point : points) {
      if (std::find(loop.begin(), loop.end(), point) == loop.end()) loop.push_back(point);
    }
    add(VTK_POLYHEDRON, loop);
  }
}

void CellWriter::write(vtkUnstructuredGrid& grid) const {
  const auto types = copy_of<vtkUnsignedCharArray>(types_);
  if (std::find(types_.begin(), types_.end(), VTK_POLYHEDRON) == types_.end())
    return grid.SetCells(types, cell_array(points_));
  set_polyhedral_cells(grid, types, cell_array(points_), first_faces_, faces_);
}

}  // namespace vem
