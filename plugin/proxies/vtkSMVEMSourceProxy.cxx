#include "vtkSMVEMSourceProxy.h"

#include <vtkClientServerStream.h>
#include <vtkCommand.h>
#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>

#include <string_view>

#include "vem/base/error.hpp"

vtkStandardNewMacro(vtkSMVEMSourceProxy);

vtkSMVEMSourceProxy::~vtkSMVEMSourceProxy() {
  if (this->Manager != nullptr) this->Manager->RemoveObserver(this->Observer);
}

void vtkSMVEMSourceProxy::CreateVTKObjects() {
  this->Superclass::CreateVTKObjects();
  if (this->Manager != nullptr || this->GetLocation() == 0) return;
  this->Manager = this->GetSessionProxyManager();
  this->Observer =
      this->Manager->AddObserver(vtkCommand::RegisterEvent, this, &vtkSMVEMSourceProxy::OnProxyRegistered);
}

void vtkSMVEMSourceProxy::UpdateVTKObjects() {
  this->Superclass::UpdateVTKObjects();
  this->ReportSpareStrings("BoundaryConditions", 4, "SetSpareBoundaryStrings", this->SpareBoundaryStrings);
  this->ReportSpareStrings("Materials", 5, "SetSpareMaterialStrings", this->SpareMaterialStrings);
}

void vtkSMVEMSourceProxy::ReportSpareStrings(const char* table, unsigned int columns, const char* setter,
                                             unsigned int& reported) {
  if (this->GetProperty(table) == nullptr || this->GetLocation() == 0) return;
  const unsigned int spare = vtkSMPropertyHelper(this, table).GetNumberOfElements() % columns;
  if (spare == reported) return;
  reported = spare;
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << setter << static_cast<int>(spare)
         << vtkClientServerStream::End;
  this->ExecuteStream(stream);
}

void vtkSMVEMSourceProxy::ForgetAbortedRun() {
  if (this->GetProperty("Summary") == nullptr) return;
  const char* summary = vtkSMPropertyHelper(this, "Summary").GetAsString();
  if (summary == nullptr || !std::string_view(summary).starts_with(vem::Aborted().what())) return;
  vtkClientServerStream stream;
  stream << vtkClientServerStream::Invoke << VTKOBJECT(this) << "Modified" << vtkClientServerStream::End;
  this->ExecuteStream(stream);
  this->MarkModified(this);
}

void vtkSMVEMSourceProxy::UpdatePipeline() {
  this->ForgetAbortedRun();
  this->Superclass::UpdatePipeline();
}

void vtkSMVEMSourceProxy::UpdatePipeline(double time) {
  this->ForgetAbortedRun();
  this->Superclass::UpdatePipeline(time);
}

void vtkSMVEMSourceProxy::PostUpdateData(bool usingCache) {
  this->Superclass::PostUpdateData(usingCache);
  if (vtkSMProperty* summary = this->GetProperty("Summary")) this->UpdatePropertyInformation(summary);
}

bool vtkSMVEMSourceProxy::IsUpstreamOf(vtkSMProxy* proxy) const {
  if (proxy == nullptr || proxy->GetProperty("Input") == nullptr) return false;
  const vtkSMPropertyHelper inputs(proxy, "Input");
  for (unsigned int i = 0; i < inputs.GetNumberOfElements(); ++i) {
    if (inputs.GetAsProxy(i) == this || this->IsUpstreamOf(inputs.GetAsProxy(i))) return true;
  }
  return false;
}

void vtkSMVEMSourceProxy::OnProxyRegistered(vtkObject* /*manager*/, unsigned long /*event*/, void* data) {
  const auto& registered = *static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(data);
  if (registered.Type != vtkSMProxyManager::RegisteredProxyInformation::PROXY ||
      std::string_view(registered.GroupName) != "representations")
    return;
  // A state file says for itself how it is shown.
  vtkSMProxy* display = registered.Proxy;
  if (this->GetSessionProxyManager()->GetInLoadXMLState() || display->GetProperty("Triangulate") == nullptr ||
      !this->IsUpstreamOf(display))
    return;
  vtkSMPropertyHelper(display, "Triangulate").Set(1);
  display->UpdateVTKObjects();
}
