#ifndef vtkSMVEMSourceProxy_h
#define vtkSMVEMSourceProxy_h

#include <vtkSMSourceProxy.h>
#include <vtkWeakPointer.h>

#include "vtkParaVEMFiltersModule.h"

/// The client's side of ParaVEM's algorithms. It does the three things that XML cannot ask for: it refreshes the
/// Summary after each run, turns Triangulate on wherever the data is shown, so that concave polygons draw
/// correctly, and reports an incomplete row of BoundaryConditions, which ParaView would drop without a word.
class VTKPARAVEMFILTERS_EXPORT vtkSMVEMSourceProxy : public vtkSMSourceProxy {
 public:
  static vtkSMVEMSourceProxy* New();
  vtkTypeMacro(vtkSMVEMSourceProxy, vtkSMSourceProxy);

  void UpdateVTKObjects() override;

 protected:
  vtkSMVEMSourceProxy() = default;
  ~vtkSMVEMSourceProxy() override;

  void CreateVTKObjects() override;
  void PostUpdateData(bool usingCache) override;

 private:
  void OnProxyRegistered(vtkObject* manager, unsigned long event, void* data);
  bool IsUpstreamOf(vtkSMProxy* proxy) const;

  vtkWeakPointer<vtkObject> Manager;
  unsigned long Observer = 0;
  unsigned int SpareBoundaryStrings = 0;
};

#endif
