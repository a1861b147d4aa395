#ifndef vtkSMVEMSourceProxy_h
#define vtkSMVEMSourceProxy_h

#include <vtkSMSourceProxy.h>
#include <vtkWeakPointer.h>

#include "vtkParaVEMProxiesModule.h"

/// The client's side of ParaVEM's algorithms, for what XML cannot ask for. It refreshes the Summary after
/// each run, runs again after an abort, turns Triangulate on wherever the data is shown, so that concave
/// polygons draw correctly, and reports an incomplete row of a table, which ParaView would drop
/// without a word.
class VTKPARAVEMPROXIES_EXPORT vtkSMVEMSourceProxy : public vtkSMSourceProxy {
 public:
  static vtkSMVEMSourceProxy* New();
  vtkTypeMacro(vtkSMVEMSourceProxy, vtkSMSourceProxy);

  void UpdateVTKObjects() override;
  void UpdatePipeline() override;
  void UpdatePipeline(double time) override;

 protected:
  vtkSMVEMSourceProxy() = default;
  ~vtkSMVEMSourceProxy() override;

  void CreateVTKObjects() override;
  void PostUpdateData(bool usingCache) override;

 private:
  void OnProxyRegistered(vtkObject* manager, unsigned long event, void* data);
  void ReportSpareStrings(const char* table, unsigned int columns, const char* setter,
                          unsigned int& reported);
  void ForgetAbortedRun();
  bool IsUpstreamOf(vtkSMProxy* proxy) const;

  vtkWeakPointer<vtkObject> Manager;
  unsigned long Observer = 0;
  unsigned int SpareBoundaryStrings = 0;
  unsigned int SpareMaterialStrings = 0;
};

#endif
