#pragma once

#include <vtkUnstructuredGrid.h>

namespace vem::filters {

/// A grid whose cells need not share points for Probe and Plot Over Line to find them. Those start from the
/// nearest point and walk through shared faces, so here the nearest point to a place is one of the cell that
/// holds it. The grid keeps its base's class name, and its copies along the pipeline are of this class too.
class SearchableGrid : public vtkUnstructuredGrid {
 public:
  static SearchableGrid* New();

  vtkAbstractPointLocator* GetPointLocator() override;

 protected:
  [[nodiscard]] vtkObjectBase* NewInstanceInternal() const override { return New(); }
};

}  // namespace vem::filters
