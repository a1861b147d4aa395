#include "pqVEMGuiDefaults.h"

#include <pqApplicationCore.h>
#include <pqObjectBuilder.h>
#include <pqPipelineSource.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMProxy.h>
#include <vtkSMTrace.h>

#include "plugin/proxies/downstream.hpp"

namespace {

void apply_hints(pqPipelineSource* filter) {
  vtkSMProxy* proxy = filter->getProxy();
  if (!QString(proxy->GetXMLName()).startsWith("VEM") && vem::client::nearest_of_ours(proxy) == nullptr)
    return;
  SM_SCOPED_TRACE(PropertiesModified).arg("proxy", proxy);
  vem::client::suit_glyph(*proxy, true);
  const auto properties = vtkSmartPointer<vtkSMPropertyIterator>::Take(proxy->NewPropertyIterator());
  for (properties->Begin(); properties->IsAtEnd() == 0; properties->Next()) {
    vtkSMProperty* property = properties->GetProperty();
    vtkPVXMLElement* hints = property->GetHints();
    vtkPVXMLElement* hint = hints == nullptr ? nullptr : hints->FindNestedElementByName("GuiDefault");
    // A value that the user has saved as a default stays.
    if (hint == nullptr || !property->IsValueDefault()) continue;
    const char* value = hint->GetAttributeOrEmpty("value");
    if (property->IsA("vtkSMStringVectorProperty") != 0) {
      vtkSMPropertyHelper(property).Set(value);
    } else {
      vtkSMPropertyHelper(property).Set(QString(value).toInt());
    }
  }
  proxy->UpdateVTKObjects();
}

}  // namespace

void pqVEMGuiDefaults::startup() {
  QObject::connect(pqApplicationCore::instance()->getObjectBuilder(), &pqObjectBuilder::filterCreated, this,
                   apply_hints);
}
