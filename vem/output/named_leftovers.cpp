#include "vem/output/named_leftovers.hpp"

#include <vtkCellData.h>
#include <vtkFieldData.h>
#include <array>
#include <map>
#include "vem/input/flatten.hpp"
#include "vem/input/group_table.hpp"

namespace vem::pipeline {

void append_named_leftovers(const Input& input, std::vector<Index>& cells,
                            vtkSmartPointer<vtkUnstructuredGrid>& grid) {
  vtkDataArray* keys = input.grid->GetCellData()->GetArray(cell_keys_array);
  std::map<int, vtkIdType> points;
  for (const Index cell : cells) {
    if (input.cell_dimensions[cell] == 0) points[key_at(keys, cell)] += input.grid->GetCellSize(cell);
  }
  // Larger node sets stand for surfaces, and live on in a point array.
  constexpr vtkIdType most_points = 16;
  Selection kept{input.grid};
  std::erase_if(cells, [&](Index cell) {
    const int key = key_at(keys, cell);
    if (key == none || input.cell_dimensions[cell] > 1 ||
        (input.cell_dimensions[cell] == 0 && points[key] > most_points))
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
