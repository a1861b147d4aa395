#include "vem/output/hot_spot.hpp"

#include <vtkDoubleArray.h>
#include <vtkPointData.h>
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>
#include "vem/import/write_grid.hpp"
#include "vem/input/arrays.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::pipeline {

void mark_hot_spot(const Mesh& mesh, const Extremes& extremes, vtkUnstructuredGrid& grid) {
  const Box box = whole_box(mesh);
  grid.Initialize();
  if (mesh.communicator().rank() != 0 || std::isnan(extremes.high)) return;
  const Box reach = box.grown(0.05 * box.diagonal());
  std::vector<Vec3> points{extremes.high_at};
  for (int axis = 0; axis < 3; ++axis) {
    if (box.high[axis] - box.low[axis] <= 1e-9 * box.diagonal()) continue;
    points.emplace_back(extremes.high_at)[axis] = reach.low[axis];
    points.emplace_back(extremes.high_at)[axis] = reach.high[axis];
  }
  grid.SetPoints(make_grid(points, {})->GetPoints());
  grid.Allocate(4);
  grid.InsertNextCell(VTK_VERTEX, 1, std::array<vtkIdType, 1>{0}.data());
  for (vtkIdType end = 1; end < count(points); end += 2)
    grid.InsertNextCell(VTK_LINE, 2, std::array{end, end + 1}.data());
  const auto peaks = add_array<vtkDoubleArray>(*grid.GetPointData(), "uMax", count(points));
  std::fill(peaks.begin(), peaks.end(), extremes.high);
}

}  // namespace vem::pipeline
