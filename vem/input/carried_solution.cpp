#include "vem/input/carried_solution.hpp"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkInformation.h>
#include <vtkInformationObjectBaseKey.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <algorithm>
#include <span>
#include <utility>
#include "vem/problem/expression_text.hpp"
#include "vem/results/solution_field.hpp"

namespace vem::pipeline {
namespace {

class SolutionCarrier : public vtkObject {
 public:
  static SolutionCarrier* New() { VTK_STANDARD_NEW_BODY(SolutionCarrier); }

  std::shared_ptr<const void> owner;
  std::shared_ptr<const SolutionField> field;
};

vtkInformationObjectBaseKey* carrier_key() {
  // VTK deletes its keys at exit.
  static auto* key = new vtkInformationObjectBaseKey("SOLUTION", "ParaVEM");
  return key;
}

/// Whether the grid is the output of a solve above order 1.
bool had_higher_order(vtkUnstructuredGrid& grid) {
  vtkDataArray* order = grid.GetFieldData()->GetArray("HighestOrder");
  return order != nullptr && order->GetTuple1(0) > 1;
}

}  // namespace

void carry_solution(const Solution& solution, std::shared_ptr<const void> owner, vtkAbstractArray& u) {
  vtkNew<SolutionCarrier> carrier;
  carrier->owner = std::move(owner);
  carrier->field = solution.field;
  u.GetInformation()->Set(carrier_key(), carrier);
}

std::vector<std::string> trace_carried_solutions(const Input& input, Problem& problem) {
  const Communicator& communicator = input.mesh.communicator();
  std::vector<std::string> warnings;
  vtkNew<vtkIdList> points;
  for (NamedArray& array : problem.arrays) {
    if (problem.equation != Equation::heat || !array.on_vertices ||
        !mentions(std::span(&problem.initial_value, 1), identifier(array.name)))
      continue;
    vtkAbstractArray* values = input.grid->GetPointData()->GetAbstractArray(array.name.c_str());
    auto* carrier = values == nullptr || !values->HasInformation()
                        ? nullptr
                        : dynamic_cast<SolutionCarrier*>(values->GetInformation()->Get(carrier_key()));
    // A hanging node is a vertex of a cell that has no point there.
    const auto is_a_point = [&](Index cell, Index vertex) {
      input.grid->GetCellPoints(input.cell_origins[cell], points);
      return std::any_of(points->begin(), points->end(),
                         [&](vtkIdType point) { return input.point_vertices[point] == vertex; });
    };
    const bool is_traced = input.mesh.cell_count() == 0 ||
                           (carrier != nullptr && carrier->field->attach_to(input.mesh, is_a_point, array));
    if (!communicator.any(!is_traced)) continue;
    array.make_tracer = {};
    if (array.name == "u" && communicator.any(had_higher_order(*input.grid))) {
      warnings.emplace_back(
          "InitialValue has u at the vertices only, and is linear between them. The detail of the earlier "
          "run's higher order is lost in a file, or where a filter changes the cells. Apply this filter to "
          "that run itself to keep it.");
    }
  }
  return warnings;
}

}  // namespace vem::pipeline
