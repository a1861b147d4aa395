#pragma once

#include <vtkGenericCell.h>
#include <vtkUnstructuredGrid.h>

#include <array>

namespace vem::pipeline {

/// A grid in which Probe, Plot Over Line and Slice are right on any polygon or polyhedron. The first two
/// start from the nearest point and may lose their way from there, so here the nearest point to a place is
/// one of the cell that holds it. The grid keeps its base's class name, and its copies along the pipeline are
/// of this class too.
class SearchableGrid : public vtkUnstructuredGrid {
 public:
  static SearchableGrid* New();

  using vtkUnstructuredGrid::GetCell;
  vtkCell* GetCell(vtkIdType id) override;
  void GetCell(vtkIdType id, vtkGenericCell* cell) override;
  void ShallowCopy(vtkDataObject* source) override;
  vtkAbstractPointLocator* GetPointLocator() override;

 protected:
  [[nodiscard]] vtkObjectBase* NewInstanceInternal() const override { return New(); }

 private:
  /// The types that have a lower dimension than some cell here.
  std::array<bool, VTK_NUMBER_OF_CELL_TYPES> is_boundary_{};
  vtkNew<vtkGenericCell> last_cell_;
};

}  // namespace vem::pipeline
