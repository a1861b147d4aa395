#include "filters/searchable_grid.hpp"

#include <vtkAbstractCellLocator.h>
#include <vtkGenericCell.h>
#include <vtkObjectFactory.h>
#include <vtkStaticPointLocator.h>

#include <algorithm>
#include <array>

#include "filters/exact_cells.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem::pipeline {
namespace {

class InCellLocator : public vtkStaticPointLocator {
 public:
  static InCellLocator* New() { VTK_STANDARD_NEW_BODY(InCellLocator); }

  void BuildLocator() override {
    const vtkMTimeType built = this->GetBuildTime();
    vtkStaticPointLocator::BuildLocator();
    auto* grid = vtkPointSet::SafeDownCast(this->DataSet);
    if (grid == nullptr || grid->GetNumberOfCells() == 0 || built == this->GetBuildTime()) return;
    grid->BuildCellLocator();
    largest_cell_ = grid->GetMaxCellSize();
  }

  using vtkStaticPointLocator::FindClosestPoint;
  vtkIdType FindClosestPoint(const double* x) override {
    this->BuildLocator();
    auto* grid = vtkPointSet::SafeDownCast(this->DataSet);
    if (grid == nullptr || grid->GetNumberOfCells() == 0) return vtkStaticPointLocator::FindClosestPoint(x);
    thread_local vtkNew<vtkGenericCell> cell;
    thread_local std::vector<double> weights;
    weights.resize(largest_cell_);
    std::array<double, 3> place{x[0], x[1], x[2]};
    std::array<double, 3> parametric{};
    int part = 0;
    if (grid->GetCellLocator()->FindCell(place.data(), 0, cell, part, parametric.data(), weights.data()) < 0)
      return vtkStaticPointLocator::FindClosestPoint(x);
    const auto distance = [&](vtkIdType point) {
      grid->GetPoint(point, place.data());
      return squared_norm({place[0] - x[0], place[1] - x[1], place[2] - x[2]});
    };
    return *std::min_element(cell->PointIds->begin(), cell->PointIds->end(),
                             [&](vtkIdType a, vtkIdType b) { return distance(a) < distance(b); });
  }

 private:
  int largest_cell_ = 0;
};

}  // namespace

SearchableGrid* SearchableGrid::New() { VTK_STANDARD_NEW_BODY(SearchableGrid); }

void SearchableGrid::ShallowCopy(vtkDataObject* source) {
  vtkUnstructuredGrid::ShallowCopy(source);
  std::array<bool, VTK_NUMBER_OF_CELL_TYPES> is_used{};
  for (vtkIdType cell = 0, cells = this->GetNumberOfCells(); cell < cells; ++cell) {
    if (const int type = this->GetCellType(cell); type < VTK_NUMBER_OF_CELL_TYPES) is_used[type] = true;
  }
  std::array<int, VTK_NUMBER_OF_CELL_TYPES> dimensions{};
  for (int type = 0; type < VTK_NUMBER_OF_CELL_TYPES; ++type) {
    if (!is_used[type]) continue;
    last_cell_->SetCellType(type);
    dimensions[type] = last_cell_->GetCellDimension();
  }
  const int highest = *std::max_element(dimensions.begin(), dimensions.end());
  for (int type = 0; type < VTK_NUMBER_OF_CELL_TYPES; ++type) is_boundary_[type] = dimensions[type] < highest;
}

vtkCell* SearchableGrid::GetCell(vtkIdType id) {
  if (!is_cut_wrongly(this->GetCellType(id))) return vtkUnstructuredGrid::GetCell(id);
  this->GetCell(id, last_cell_);
  return last_cell_->GetRepresentativeCell();
}

void SearchableGrid::GetCell(vtkIdType id, vtkGenericCell* cell) {
  const int type = this->GetCellType(id);
  if (type < VTK_NUMBER_OF_CELL_TYPES) use_exact_cells(*cell, type, is_boundary_[type]);
  vtkUnstructuredGrid::GetCell(id, cell);
}

vtkAbstractPointLocator* SearchableGrid::GetPointLocator() {
  if (this->GetNumberOfPoints() > 0 && dynamic_cast<InCellLocator*>(this->PointLocator) == nullptr) {
    this->SetPointLocator(vtkNew<InCellLocator>());
    this->PointLocator->SetDataSet(this);
  }
  if (this->GetNumberOfPoints() > 0) this->PointLocator->BuildLocator();
  return this->PointLocator;
}

}  // namespace vem::pipeline
