#pragma once

#include <vtkDataSetAttributes.h>
#include <vtkSmartPointer.h>

#include <span>
#include <string>

#include "vem/base/memory.hpp"

class vtkUnstructuredGrid;

namespace vem::pipeline {

/// Adds an array, in place of any of that name, and returns its values for the caller to fill.
template <class Array>
std::span<typename Array::ValueType> add_array(vtkFieldData& data, const char* name, vtkIdType tuples,
                                               int components = 1) {
  vtkNew<Array> array;
  array->SetName(name);
  array->SetNumberOfComponents(components);
  array->SetNumberOfTuples(tuples);
  if (array->GetNumberOfTuples() != tuples) throw std::bad_alloc();
  data.AddArray(array);
  const std::span values(array->GetPointer(0), tuples * components);
  prefer_huge_pages(values.data(), values.size_bytes());
  return values;
}

void set_field(vtkUnstructuredGrid& grid, const char* name, const std::string& text);
void set_field(vtkFieldData& fields, const char* name, const std::string& text);
void set_field(vtkUnstructuredGrid& grid, const char* name, std::span<const double> values);
void set_field(vtkUnstructuredGrid& grid, const char* name, double value);
void set_count_field(vtkUnstructuredGrid& grid, const char* name, std::span<const std::int64_t> values);
void set_count_field(vtkUnstructuredGrid& grid, const char* name, std::int64_t value);

/// Makes a cell array the one that ParaView colours by when it first shows the grid.
void colour_by_cells(vtkUnstructuredGrid& grid, const char* name);

/// An empty array of the same kind, name and components.
vtkSmartPointer<vtkAbstractArray> array_like(vtkAbstractArray& model, vtkIdType tuples);
/// The same, but of this VTK data type.
vtkSmartPointer<vtkAbstractArray> array_like(vtkAbstractArray& model, vtkIdType tuples, int type);

/// Adds `array` to `to` in the role, such as normals or scalars, that array `index` has in `from`.
void add_in_role(vtkAbstractArray* array, vtkDataSetAttributes& from, int index, vtkDataSetAttributes& to);

bool is_floating(vtkAbstractArray& array);

/// A count with commas between the thousands.
std::string grouped(std::int64_t number);

}  // namespace vem::pipeline
