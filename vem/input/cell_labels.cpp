#include "vem/input/cell_labels.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkPointData.h>

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include "vem/input/array_values.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"
#include "vem/problem/point_labels.hpp"

namespace vem::pipeline {

void add_cell_labels(const Input& input) {
  const Mesh& mesh = input.mesh;
  vtkCellData& cell_data = *input.grid->GetCellData();
  std::vector<bool> is_outer;
  for (const std::string& name : users_arrays(*input.grid->GetPointData(), mesh.communicator())) {
    const std::string kept = name_of_cell_labels(name);
    if (name == point_keys_array || mesh.communicator().any(cell_data.HasArray(kept.c_str()) != 0)) continue;
    vtkDataArray* array = input.grid->GetPointData()->GetArray(name.c_str());
    const auto value = [&](Index vertex) {
      const auto [from, to, fraction] = input.point_origins[vertex];
      const bool is_scalar = array != nullptr && array->GetNumberOfComponents() == 1;
      return is_scalar ? array->GetComponent(fraction < 0.5 ? from : to, 0) : NAN;
    };
    if (few_whole_values(mesh, value).size() < 2) continue;
    for (Index face = 0; face < mesh.face_count(); ++face) {
      is_outer.resize(mesh.vertex_count(), false);
      for (const Index vertex :
           mesh.face_cells[face][1] == none ? mesh.face_vertices[face] : std::span<const Index>())
        is_outer[vertex] = true;
    }
    // A mask of the surface has one value inside.
    if (few_whole_values(mesh, [&](Index vertex) { return is_outer[vertex] ? NAN : value(vertex); }).size() <
        2)
      continue;
    const auto labels = add_array<vtkDoubleArray>(cell_data, kept.c_str(), input.grid->GetNumberOfCells());
    std::fill(labels.begin(), labels.end(), NAN);
    for (Index cell = 0; cell < mesh.cell_count(); ++cell)
      labels[input.cell_origins[cell]] = label_of(mesh.points, mesh.cell_vertices[cell], value);
  }
}

}  // namespace vem::pipeline
