#include "vem/input/arrays.hpp"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIdTypeArray.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace vem::pipeline {

void set_field(vtkFieldData& fields, const char* name, const std::string& text) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  array->InsertNextValue(text);
  fields.AddArray(array);
}

void set_field(vtkUnstructuredGrid& grid, const char* name, const std::string& text) {
  set_field(*grid.GetFieldData(), name, text);
}

void set_field(vtkUnstructuredGrid& grid, const char* name, std::span<const double> values) {
  std::copy(values.begin(), values.end(),
            add_array<vtkDoubleArray>(*grid.GetFieldData(), name, std::ssize(values)).begin());
}

void set_field(vtkUnstructuredGrid& grid, const char* name, double value) {
  set_field(grid, name, std::span(&value, 1));
}

void set_count_field(vtkUnstructuredGrid& grid, const char* name, std::span<const std::int64_t> values) {
  std::copy(values.begin(), values.end(),
            add_array<vtkIdTypeArray>(*grid.GetFieldData(), name, std::ssize(values)).begin());
}

void set_count_field(vtkUnstructuredGrid& grid, const char* name, std::int64_t value) {
  set_count_field(grid, name, std::span(&value, 1));
}

void colour_by_cells(vtkUnstructuredGrid& grid, const char* name) {
  grid.GetPointData()->SetActiveAttribute(-1, vtkDataSetAttributes::SCALARS);
  grid.GetCellData()->SetActiveScalars(name);
}

vtkSmartPointer<vtkAbstractArray> array_like(vtkAbstractArray& model, vtkIdType tuples) {
  return array_like(model, tuples, model.GetDataType());
}

vtkSmartPointer<vtkAbstractArray> array_like(vtkAbstractArray& model, vtkIdType tuples, int type) {
  auto array = vtkSmartPointer<vtkAbstractArray>::Take(vtkAbstractArray::CreateArray(type));
  array->SetName(model.GetName());
  array->SetNumberOfComponents(model.GetNumberOfComponents());
  array->CopyComponentNames(&model);
  array->SetNumberOfTuples(tuples);
  if (array->GetNumberOfTuples() != tuples) throw std::bad_alloc();
  return array;
}

void add_in_role(vtkAbstractArray* array, vtkDataSetAttributes& from, int index, vtkDataSetAttributes& to) {
  const int place = to.AddArray(array);
  if (const int role = from.IsArrayAnAttribute(index); role >= 0) to.SetActiveAttribute(place, role);
}

bool is_floating(vtkAbstractArray& array) {
  return array.GetDataType() == VTK_FLOAT || array.GetDataType() == VTK_DOUBLE;
}

std::string grouped(std::int64_t number) {
  std::string digits = std::to_string(number);
  for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(digits.begin() + at, ',');
  return digits;
}

}  // namespace vem::pipeline
