#ifndef vtkVEMFilter_h
#define vtkVEMFilter_h

#include "vtkVEMAlgorithm.h"

/// The base of the algorithms that take a mesh: any data set, composite or not, tidy or not.
class VTKPARAVEMFILTERS_EXPORT vtkVEMFilter : public vtkVEMAlgorithm {
 public:
  vtkTypeMacro(vtkVEMFilter, vtkVEMAlgorithm);

  /// Joins points that coincide. On by default; off keeps deliberate cracks.
  vtkSetMacro(WeldPoints, bool);
  vtkGetMacro(WeldPoints, bool);

 protected:
  vtkVEMFilter() = default;

  int FillInputPortInformation(int port, vtkInformation* information) override;

 private:
  bool WeldPoints = true;
};

#endif
