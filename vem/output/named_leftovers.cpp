#include "vem/output/named_leftovers.hpp"

#include <vtkCellData.h>
#include <vtkFieldData.h>
#include <vtkPointData.h>
#include <algorithm>
#include <array>
#include <map>
#include "vem/input/flatten.hpp"
#include "vem/input/group_table.hpp"

namespace vem::pipeline {

namespace {

/// Whether a node set has lost points in the grid, and does not stand for faces.
bool needs_its_own_points(const Input& input, vtkUnstructuredGrid& grid, int key, vtkIdType size) {
  const GroupTable table({input.grid->GetFieldData()}, {});
  const auto is_in_set = [&, &wanted = table.names_of(key)](vtkDataArray* keys, Index point) {
    const Names& own = table.names_of(key_at(keys, point));
    return std::includes(own.begin(), own.end(), wanted.begin(), wanted.end());
  };
  vtkDataArray* new_keys = grid.GetPointData()->GetArray(point_keys_array);
  for (Index point = 0; point < grid.GetNumberOfPoints(); ++point) size -= is_in_set(new_keys, point) ? 1 : 0;
  vtkDataArray* old_keys = input.grid->GetPointData()->GetArray(point_keys_array);
  const auto has_vertex = [&](Index vertex) { return is_in_set(old_keys, input.point_origins[vertex].from); };
  for (Index face = 0; size > 0 && face < input.mesh.face_count(); ++face) {
    const auto loop = input.mesh.face_vertices[face];
    if (input.mesh.is_boundary(face) && std::all_of(loop.begin(), loop.end(), has_vertex)) return false;
  }
  return size > 0;
}

}  // namespace

void append_named_leftovers(const Input& input, std::vector<Index>& cells,
                            vtkSmartPointer<vtkUnstructuredGrid>& grid) {
  vtkDataArray* keys = input.grid->GetCellData()->GetArray(cell_keys_array);
  std::map<int, vtkIdType> points;
  for (Index cell = 0; cell < count(input.cell_dimensions); ++cell) {
    if (input.cell_dimensions[cell] == 0) points[key_at(keys, cell)] += input.grid->GetCellSize(cell);
  }
  // The others live on in a point array.
  constexpr vtkIdType most_points = 16;
  std::erase_if(points, [&](const auto& set) {
    return set.first == none || set.second > most_points ||
           !needs_its_own_points(input, *grid, set.first, set.second);
  });
  Selection kept{input.grid};
  std::erase_if(cells, [&](Index cell) {
    const int key = key_at(keys, cell);
    if (key == none || input.cell_dimensions[cell] > 1 ||
        (input.cell_dimensions[cell] == 0 && !points.contains(key)))
      return false;
    kept.cells.push_back(cell);
    return true;
  });
  if (kept.cells.empty()) return;
  const vtkSmartPointer<vtkUnstructuredGrid> joined = join(std::array{select_all(grid), kept}).grid;
  joined->GetFieldData()->ShallowCopy(grid->GetFieldData());
  if (vtkDataArray* sizes = joined->GetCellData()->GetArray("MergedCells")) {
    for (vtkIdType cell = grid->GetNumberOfCells(); cell < joined->GetNumberOfCells(); ++cell)
      sizes->SetTuple1(cell, 1);
  }
  grid = joined;
}

}  // namespace vem::pipeline
