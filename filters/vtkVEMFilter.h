#ifndef vtkVEMFilter_h
#define vtkVEMFilter_h

#include "vtkVEMAlgorithm.h"

namespace vem {  // VTK's wrapping tools cannot parse a nested name.
namespace filters {
struct Input;
}
}  // namespace vem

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

  /// Takes up the first `share` of the progress bar.
  void ReadInput(vem::filters::Run& run, double share, bool tolerate_defects,
                 vem::filters::Input& input) const;

 private:
  bool WeldPoints = true;
};

#endif
