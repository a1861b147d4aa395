#include "vem/output/part_arrays.hpp"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkIdTypeArray.h>
#include <vtkIntArray.h>
#include <vtkStringArray.h>
#include <algorithm>
#include <map>
#include <string>
#include <string_view>
#include <vector>
#include "vem/input/array_kinds.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/group_table.hpp"
#include "vem/problem/part_names.hpp"

namespace vem::pipeline {
namespace {

void number_parts(const Input& input, const NamedGroups& groups, vtkIdList& sources,
                  vtkUnstructuredGrid& field) {
  std::vector<GlobalIndex> is_part(groups.sets.size(), 0);
  for (const Index set : groups.cell_sets) {
    if (set != none && !groups.sets[set].empty()) is_part[set] = 1;
  }
  input.mesh.communicator().reduce(is_part, Communicator::Reduction::max);
  std::multimap<std::string, Index> parts;
  for (Index set = 0; set < count(is_part); ++set) {
    if (is_part[set] != 0) parts.emplace(own_name(groups, set), set);
  }
  if (parts.empty()) return;
  const vtkNew<vtkStringArray> names;
  names->SetName(part_names_field);
  std::vector<int> numbers(groups.sets.size(), 0);
  for (const auto& [name, set] : parts) numbers[set] = static_cast<int>(names->InsertNextValue(name)) + 1;
  field.GetFieldData()->AddArray(names);
  std::vector<int> of_rows(input.grid->GetNumberOfCells(), 0);
  for (Index cell = 0; cell < count(groups.cell_sets); ++cell) {
    if (groups.cell_sets[cell] != none) of_rows[input.cell_origins[cell]] = numbers[groups.cell_sets[cell]];
  }
  const auto ids = add_array<vtkIntArray>(*field.GetCellData(), part_ids_array, sources.GetNumberOfIds());
  std::transform(sources.begin(), sources.end(), ids.begin(), [&](vtkIdType row) { return of_rows[row]; });
}

}  // namespace

void add_part_arrays(const Input& input, const NamedGroups& groups, vtkUnstructuredGrid& field) {
  auto* rows = vtkIdTypeArray::SafeDownCast(field.GetCellData()->GetArray("SourceCellId"));
  const vtkNew<vtkIdList> sources;
  sources->SetNumberOfIds(rows->GetNumberOfValues());
  std::copy_n(rows->GetPointer(0), rows->GetNumberOfValues(), sources->begin());
  vtkCellData& from = *input.grid->GetCellData();
  for (int index = 0; index < from.GetNumberOfArrays(); ++index) {
    vtkAbstractArray& array = *from.GetAbstractArray(index);
    if (describes_old_mesh(from, index)) continue;
    // A probe would take these for the point arrays of the same names.
    if (const std::string_view name = array.GetName();
        name == "u" || name == "Flux" || name == "SourceCellId")
      continue;
    const auto copy = array_like(array, sources->GetNumberOfIds());
    array.GetTuples(sources, copy);
    field.GetCellData()->AddArray(copy);
  }
  if (vtkAbstractArray* names = input.grid->GetFieldData()->GetAbstractArray(group_names_field))
    field.GetFieldData()->AddArray(names);
  if (!input.mesh.communicator().any(from.HasArray(part_ids_array) != 0))
    number_parts(input, groups, *sources, field);
}

}  // namespace vem::pipeline
