#include "vem/output/transfer.hpp"

#include <vtkDataArray.h>

#include <algorithm>

#include "vem/input/array_kinds.hpp"
#include "vem/input/arrays.hpp"

namespace vem::pipeline {
namespace {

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
                           "PeakError",
                           "uMin",
                           "uMax",
                           "uMaxAt",
                           "FacetError",
                           "HighestOrder",
                           "AcceptedSteps"}) {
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

}  // namespace vem::pipeline
