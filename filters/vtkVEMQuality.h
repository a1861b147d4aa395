#ifndef vtkVEMQuality_h
#define vtkVEMQuality_h

#include "vtkVEMFilter.h"

/// Scores polygons or polyhedra for the Virtual Element Method.
///
/// It passes its input through and adds the cell arrays Quality, KernelRatio, SizeRatio, CountRatio,
/// AlignmentRatio (2D), Measure, Diameter and Defect, and the field arrays MeshQuality, MinQuality,
/// NotStarShapedCells, DefectiveCells and InteriorDOFs.
class VTKPARAVEMFILTERS_EXPORT vtkVEMQuality : public vtkVEMFilter {
 public:
  static vtkVEMQuality* New();
  vtkTypeMacro(vtkVEMQuality, vtkVEMFilter);

 protected:
  vtkVEMQuality() = default;

  void Execute(vem::pipeline::Run& run) override;
};

#endif
