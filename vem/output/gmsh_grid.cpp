#include "vem/output/gmsh_grid.hpp"

#include <vtkCellData.h>
#include <vtkIntArray.h>
#include <vtkUnstructuredGrid.h>

#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"

namespace vem::pipeline {

vtkSmartPointer<vtkUnstructuredGrid> make_gmsh_grid(const GmshMesh& mesh) {
  auto grid = write_grid(mesh);
  const auto add_column = [&](const char* name, const auto& value_of) {
    auto value = add_array<vtkIntArray>(*grid->GetCellData(), name, count(mesh.elements)).begin();
    for (const GmshMesh::Element& element : mesh.elements) *value++ = value_of(element);
  };
  add_column("gmsh:physical",
             [&](const auto& element) { return mesh.memberships[element.membership].number; });
  add_column("gmsh:geometrical", [](const auto& element) { return element.entity; });

  std::vector<Names> sets;
  for (const GmshMesh::Membership& membership : mesh.memberships) sets.push_back(membership.names);
  GroupTable table;
  const std::vector<int> keys = table.add(sets, {});
  if (table.entries().empty()) return grid;
  add_column(cell_keys_array, [&](const auto& element) { return keys[element.membership]; });
  colour_by_cells(*grid, cell_keys_array);
  table.write(*grid->GetFieldData());
  return grid;
}

}  // namespace vem::pipeline
