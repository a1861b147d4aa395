#include "vem/input/file_unit.hpp"

#include <vtkCompositeDataSet.h>
#include <vtkFieldData.h>
#include <vtkStringArray.h>
#include <algorithm>
#include <cmath>
#include <iomanip>
#include <set>
#include "vem/geometry/box.hpp"
#include "vem/input/array_values.hpp"
#include "vem/input/arrays.hpp"

namespace vem::pipeline {
namespace {

std::vector<std::string> recorded_units(vtkFieldData* fields) {
  auto* record =
      fields == nullptr ? nullptr : vtkStringArray::SafeDownCast(fields->GetAbstractArray(length_unit_field));
  std::vector<std::string> names;
  for (vtkIdType i = 0; record != nullptr && i < record->GetNumberOfValues(); ++i) {
    if (length_unit_named(record->GetValue(i)) != nullptr) names.push_back(record->GetValue(i));
  }
  return names;
}

double recorded_extent(vtkFieldData* fields) {
  vtkDataArray* record = fields == nullptr ? nullptr : fields->GetArray(file_extent_field);
  return record == nullptr || record->GetNumberOfTuples() == 0 ? 0 : record->GetComponent(0, 0);
}

/// The sides of the box round all ranks' pieces.
Vec3 sides_of_model(const Mesh& mesh) {
  Box box;
  for (const Vec3& point : mesh.points) box.add(point);
  Vec3 sides;
  for (int axis = 0; axis < 3; ++axis)
    sides[axis] = mesh.communicator().max(box.high[axis]) - mesh.communicator().min(box.low[axis]);
  return sides;
}

}  // namespace

void record_file_unit(const LengthUnit& unit, vtkUnstructuredGrid& grid) {
  set_field(grid, length_unit_field, std::string(unit.name));
  set_field(grid, file_extent_field, grid.GetLength());
}

void pool_file_units(vtkDataObject* input, vtkUnstructuredGrid& grid, const Communicator& communicator) {
  std::vector<vtkFieldData*> sources{grid.GetFieldData()};
  if (vtkCompositeDataSet::SafeDownCast(input) != nullptr) {
    for (vtkDataObject* block : vtkCompositeDataSet::GetDataSets<vtkDataObject>(input))
      sources.push_back(block->GetFieldData());
  }
  std::set<std::string> own;
  double extent = 0;
  for (vtkFieldData* fields : sources) {
    for (const std::string& name : recorded_units(fields)) own.insert(name);
    extent = std::max(extent, recorded_extent(fields));
  }
  const std::set<std::string> names = names_on_any_rank({own.begin(), own.end()}, communicator);
  if (names.empty()) return;
  vtkNew<vtkStringArray> record;
  record->SetName(length_unit_field);
  for (const std::string& name : names) record->InsertNextValue(name);
  grid.GetFieldData()->AddArray(record);
  set_field(grid, file_extent_field, communicator.max(extent));
}

UnitInUse settle_unit(const Input& input, const LengthUnit* chosen) {
  const std::vector<std::string> recorded = recorded_units(input.grid->GetFieldData());
  if (chosen == nullptr && recorded.size() > 1) {
    fail("The blocks come from files in different units, ", recorded[0], " and ", recorded[1],
         ". Bring them to one with Transform, and choose that as LengthUnit.");
  }
  UnitInUse use{chosen != nullptr || recorded.empty() ? chosen : length_unit_named(recorded[0])};
  const Vec3 sides = sides_of_model(input.mesh);
  const std::string across = message(std::setprecision(4), std::max({sides.x, sides.y, sides.z}));
  if (use.unit != nullptr) {
    use.remark = message("\nSize: ", across, " ", use.unit->name, " across",
                         chosen == nullptr ? ", by the file's unit" : "");
  } else if (constexpr double largest_usual = 20; std::max({sides.x, sides.y, sides.z}) > largest_usual) {
    use.remark = message("\nThe model is taken to be ", across,
                         " m across.\n  If it was drawn in millimetres, set Length Unit.");
  }
  // Less than this is a part of the model, or a few copies of it.
  const double change = norm(sides) / recorded_extent(input.grid->GetFieldData());
  if (chosen == nullptr && use.unit != nullptr && std::isfinite(change) &&
      (change < 1.0 / 200 || change > 20)) {
    use.warnings.push_back(message("The mesh is ", std::setprecision(3), change,
                                   " times the size that it had in its file, and is still taken to be in ",
                                   use.unit->name,
                                   ". If you have scaled it, choose its present unit as LengthUnit."));
  }
  return use;
}

}  // namespace vem::pipeline
