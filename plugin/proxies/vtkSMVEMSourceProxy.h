#ifndef vtkSMVEMSourceProxy_h
#define vtkSMVEMSourceProxy_h

#include <vtkSMSourceProxy.h>
#include <vtkWeakPointer.h>

#include <string>
#include <vector>

#include "vtkParaVEMProxiesModule.h"

/// The client's side of ParaVEM's algorithms, for what XML cannot ask for. It refreshes the Summary after
/// each run, runs again after an abort, fills Field once something reads it, suits displays and colour maps
/// to our data, and reports an incomplete row of a table, which ParaView would drop without a word.
class VTKPARAVEMPROXIES_EXPORT vtkSMVEMSourceProxy : public vtkSMSourceProxy {
 public:
  static vtkSMVEMSourceProxy* New();
  vtkTypeMacro(vtkSMVEMSourceProxy, vtkSMSourceProxy);

  using vtkSMSourceProxy::GetProperty;
  vtkSMProperty* GetProperty(const char* name) override;
  void UpdateVTKObjects() override;
  void UpdatePipeline() override;
  void UpdatePipeline(double time) override;

  /// Makes the next update run again if the last was aborted. UpdatePipeline calls it, unless that is turned
  /// off.
  void ForgetAbortedRun();
  vtkSetMacro(RunsAgainAfterAbort, bool);

  bool IsSolve() { return this->GetProperty("BoundaryConditions") != nullptr; }
  /// Those of VEM Solve after Solution.
  enum Port { FieldPort = 1, BoundaryPort, ReportPort, HotSpotPort };

  /// These three ask vtkVEMSolve. The selection is that of a port of any source.
  std::vector<std::string> ListPlaces(bool of_faces);
  std::string DescribeSelection(vtkSMSourceProxy* source, unsigned int port, const double eye[3]);
  std::string DescribeClick(const double sight[6], const double bounds[6], bool of_faces);

 protected:
  vtkSMVEMSourceProxy() = default;
  ~vtkSMVEMSourceProxy() override;

  void CreateVTKObjects() override;
  void AddConsumer(vtkSMProperty* property, vtkSMProxy* proxy) override;
  void PostUpdateData(bool usingCache) override;

 private:
  void OnProxyRegistered(vtkObject* manager, unsigned long event, void* data);
  void ReportSpareStrings(const char* table, unsigned int columns, const char* setter,
                          unsigned int& reported);
  void OnDisplayRegistered(vtkSMProxy* display);
  /// Names our rows and groups in the colour maps that exist for them.
  void NameCategories();
  void FollowTemperatureUnit();
  std::string Ask(const vtkClientServerStream& question);
  std::vector<std::string> AskForLines(const char* method);

  vtkWeakPointer<vtkObject> Manager;
  unsigned long Observer = 0;
  /// The displays that were made while there was nothing to colour.
  std::vector<vtkWeakPointer<vtkSMProxy>> Uncoloured;
  bool RunsAgainAfterAbort = true;
  bool HasRun = false;
  unsigned int SpareBoundaryStrings = 0;
  unsigned int SpareMaterialStrings = 0;
  unsigned int SpareTableStrings = 0;
};

#endif
