#include "filters/output/transfer.hpp"

#include <vtkDataArray.h>
#include <vtkVariant.h>

#include <algorithm>
#include <set>

#include "filters/arrays.hpp"
#include "filters/own_arrays.hpp"

namespace vem::filters {
namespace {

/// Ids, ghost levels, and arrays without a name.
bool is_bookkeeping(vtkDataSetAttributes& data, int index) {
  static const std::set<std::string_view> names{
      "vtkGhostType", "vtkOriginalCellIds", "vtkOriginalPointIds", "CellIds",
      "PointIds",     "GlobalCellIds",      "GlobalPointIds",      "GlobalElementId",
      "GlobalNodeId", "PedigreeElementId",  "PedigreeNodeId"};
  const char* name = data.GetAbstractArray(index)->GetName();
  const int role = data.IsArrayAnAttribute(index);
  return name == nullptr || names.contains(name) || role == vtkDataSetAttributes::GLOBALIDS ||
         role == vtkDataSetAttributes::PEDIGREEIDS;
}

std::span<const double> measures_of(const Merges& merges, Index cell) {
  return std::span(merges.measures).subspan(merges.rows.offsets[cell], merges.rows[cell].size());
}

void average(vtkDataArray& from, const Merges& merges, vtkDataArray& to) {
  for (Index cell = 0; cell < merges.rows.size(); ++cell) {
    const auto rows = merges.rows[cell];
    const auto measures = measures_of(merges, cell);
    const double total = std::accumulate(measures.begin(), measures.end(), 0.0);
    for (int component = 0; component < from.GetNumberOfComponents(); ++component) {
      const double first = from.GetComponent(rows[0], component);
      double sum = 0;
      bool is_constant = true;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const double value = from.GetComponent(rows[i], component);
        sum += measures[i] * value;
        is_constant &= value == first;
      }
      // A material's constant must stay the very same number.
      to.SetComponent(cell, component, is_constant ? first : sum / total);
    }
  }
}

void vote(vtkAbstractArray& from, const Merges& merges, vtkAbstractArray& to) {
  struct Candidate {
    std::string key;
    Index row;
    double measure;
  };
  std::vector<Candidate> candidates;
  std::string key;
  for (Index cell = 0; cell < merges.rows.size(); ++cell) {
    candidates.clear();
    auto measure = measures_of(merges, cell).begin();
    for (const Index row : merges.rows[cell]) {
      key.clear();
      append_value(from, row, key);
      auto found = std::find_if(candidates.begin(), candidates.end(),
                                [&](const Candidate& known) { return known.key == key; });
      if (found == candidates.end()) found = candidates.insert(found, {key, row, 0});
      found->measure += *measure++;
    }
    const auto is_smaller = [](const Candidate& a, const Candidate& b) { return a.measure < b.measure; };
    to.SetTuple(cell, std::max_element(candidates.begin(), candidates.end(), is_smaller)->row, &from);
  }
}

}  // namespace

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

void merge_cell_arrays(vtkDataSetAttributes& from, const Merges& merges, vtkDataSetAttributes& to,
                       const Progress& progress) {
  for (int index = 0; index < from.GetNumberOfArrays(); ++index) {
    if (describes_old_mesh(from, index)) continue;
    vtkAbstractArray& array = *from.GetAbstractArray(index);
    const auto merged = array_like(array, merges.rows.size());
    if (is_floating(array)) {
      average(*vtkDataArray::SafeDownCast(&array), merges, *vtkDataArray::SafeDownCast(merged));
    } else {
      vote(array, merges, *merged);
    }
    add_in_role(merged, from, index, to);
    progress.report((index + 1.0) / from.GetNumberOfArrays());
  }
}

void copy_point_arrays(vtkDataSetAttributes& from, std::span<const PointOrigin> origins,
                       vtkDataSetAttributes& to) {
  for (int index = 0; index < from.GetNumberOfArrays(); ++index) {
    vtkAbstractArray& array = *from.GetAbstractArray(index);
    if (is_bookkeeping(from, index)) continue;
    const auto copy = array_like(array, count(origins));
    for (Index point = 0; point < count(origins); ++point) {
      const auto [a, b, fraction] = origins[point];
      if (fraction > 0 && is_floating(array)) {
        copy->InterpolateTuple(point, a, &array, b, &array, fraction);
      } else {
        copy->SetTuple(point, fraction < 0.5 ? a : b, &array);
      }
    }
    add_in_role(copy, from, index, to);
  }
}

void remove_solution_fields(vtkFieldData& fields) {
  for (const char* name : {"DOFs",
                           "RelativeErrorL2",
                           "RelativeErrorH1",
                           "Residual",
                           "AssemblySeconds",
                           "SolveSeconds",
                           "Iterations",
                           "Factorizations",
                           "ConditionNumber",
                           "BoundaryHeatFlow",
                           "BoundaryArea",
                           "TotalSource",
                           "TotalReaction",
                           "HeatStorageRate",
                           "ContactHeatFlow",
                           "NonlinearIterations",
                           "HeatImbalance",
                           "EstimatedError",
                           "uMin",
                           "uMax",
                           "uMaxAt"}) {
    fields.RemoveArray(name);
  }
}

void remove_own_fields(vtkFieldData& fields) {
  remove_solution_fields(fields);
  for (const char* name : {"CellCount", "InputCellCount", "MeshQuality", "MinQuality", "NotStarShapedCells",
                           "DefectiveCells", "InteriorDOFs", "InputInteriorDOFs", "Summary"}) {
    fields.RemoveArray(name);
  }
}

}  // namespace vem::filters
