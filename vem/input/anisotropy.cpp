#include "vem/input/anisotropy.hpp"

#include <vtkCellData.h>
#include <vtkDataArray.h>

#include "vem/problem/conductivity.hpp"

namespace vem::pipeline {
namespace {

constexpr double strong_ratio = 50;

/// The anisotropic cells, or none unless the array is positive definite in all.
std::vector<Index> cells_by(vtkDataArray& array, const Input& input) {
  const int components = array.GetNumberOfComponents();
  std::vector<Index> cells;
  std::array<Vec3, 3> previous;
  Index changes = 0;
  double ratio = 0;
  for (Index cell = 0; cell < input.mesh.cell_count(); ++cell) {
    const auto rows =
        tensor_rows(components, [&](int i) { return array.GetComponent(input.cell_origins[cell], i); });
    if (std::exchange(previous, rows) != rows || cell == 0) {
      const auto values = principal_axes(rows).values;
      const double least = values[components == 4 || (input.mesh.dimension == 2 && values[2] == 0) ? 1 : 2];
      if (!(least > 0)) return {};
      ratio = values[0] / least;
      ++changes;
    }
    if (ratio > strong_ratio) cells.push_back(cell);
  }
  // Three positive numbers that change from cell to cell are more likely a position or a velocity.
  return components == 3 && changes > input.mesh.cell_count() / 2 + 1 ? std::vector<Index>() : cells;
}

}  // namespace

std::vector<bool> find_anisotropic_cells(const Input& input) {
  std::vector<bool> result;
  vtkCellData& data = *input.grid->GetCellData();
  for (int index = 0; index < data.GetNumberOfArrays(); ++index) {
    vtkDataArray* array = data.GetArray(index);
    if (array == nullptr || !is_tensor_size(array->GetNumberOfComponents())) continue;
    for (const Index cell : cells_by(*array, input)) {
      result.resize(input.mesh.cell_count(), false);
      result[cell] = true;
    }
  }
  return result;
}

}  // namespace vem::pipeline
