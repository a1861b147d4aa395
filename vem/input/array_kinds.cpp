#include "vem/input/array_kinds.hpp"

#include <vtkDataArray.h>
#include <vtkVariant.h>
#include <set>
#include <string_view>
#include "vem/import/mid_nodes.hpp"
#include "vem/input/arrays.hpp"
#include "vem/input/own_arrays.hpp"

namespace vem::pipeline {

bool is_bookkeeping(vtkDataSetAttributes& data, int index) {
  static const std::set<std::string_view> names{
      "vtkGhostType", "vtkOriginalCellIds", "vtkOriginalPointIds", "CellIds",
      "PointIds",     "GlobalCellIds",      "GlobalPointIds",      "GlobalElementId",
      "GlobalNodeId", "PedigreeElementId",  "PedigreeNodeId",      mid_node_array};
  const char* name = data.GetAbstractArray(index)->GetName();
  const int role = data.IsArrayAnAttribute(index);
  return name == nullptr || names.contains(name) || role == vtkDataSetAttributes::GLOBALIDS ||
         role == vtkDataSetAttributes::PEDIGREEIDS;
}

bool describes_old_mesh(vtkDataSetAttributes& data, int index) {
  return is_bookkeeping(data, index) ||
         is_own_cell_array(data.GetAbstractArray(index)->GetName(), data.HasArray("uMean") != 0);
}

void append_value(vtkAbstractArray& array, vtkIdType row, std::string& key) {
  const auto append = [&](auto value) { key.append(reinterpret_cast<const char*>(&value), sizeof value); };
  for (int component = 0; component < array.GetNumberOfComponents(); ++component) {
    const vtkIdType at = row * array.GetNumberOfComponents() + component;
    if (array.IsNumeric() == 0) {
      key += array.GetVariantValue(at).ToString() + '\0';
    } else if (is_floating(array) || array.GetDataTypeSize() < 8) {
      // Adding zero makes the two zeros one.
      append(static_cast<vtkDataArray&>(array).GetComponent(row, component) + 0.0);
    } else {
      append(array.GetVariantValue(at).ToTypeInt64());
    }
  }
}

}  // namespace vem::pipeline
