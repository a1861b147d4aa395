#ifndef vtkVEMHeatSink_h
#define vtkVEMHeatSink_h

#include "vtkVEMAlgorithm.h"

/// The example heat sink, built into the plugin so that state files that use it name no file. Its cell array
/// "tag" is 1 on the heated base, 2 on the fins, 3 on the other surfaces and 10 in the volume.
class VTKPARAVEMFILTERS_EXPORT vtkVEMHeatSink : public vtkVEMAlgorithm {
 public:
  static vtkVEMHeatSink* New();
  vtkTypeMacro(vtkVEMHeatSink, vtkVEMAlgorithm);

 protected:
  vtkVEMHeatSink();

  void Execute(vem::pipeline::Run& run) override;
};

#endif
