#include "pqVEMDisplays.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqPipelineSource.h>
#include <pqRenderView.h>
#include <pqServerManagerModel.h>
#include <vtkNew.h>
#include <vtkPVDataInformation.h>
#include <vtkSMParaViewPipelineControllerWithRendering.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMTransferFunctionManager.h>

#include <QTimer>
#include <utility>

#include "vtkSMVEMSourceProxy.h"

namespace {

struct Shown {
  bool is_preview = false;
  bool is_empty = false;

  bool operator==(const Shown&) const = default;
};

bool is_preview(vtkSMProxy* proxy) { return vtkSMPropertyHelper(proxy, "PreviewOnly", true).GetAsInt() != 0; }

void follow(pqPipelineSource* source, Shown& last) {
  constexpr int boundary_port = 2;
  vtkSMSourceProxy* proxy = source->getSourceProxy();
  const Shown now{is_preview(proxy),
                  proxy->GetDataInformation(is_preview(proxy) ? boundary_port : 0)->GetNumberOfCells() == 0};
  const Shown before = std::exchange(last, now);
  if (now == before) return;
  if (now.is_preview != before.is_preview && pqActiveObjects::instance().activeSource() == source)
    pqActiveObjects::instance().setActivePort(source->getOutputPort(now.is_preview ? boundary_port : 0));
  for (pqView* view : source->getViews()) {
    if (qobject_cast<pqRenderView*>(view) == nullptr) continue;
    if (now.is_preview != before.is_preview) {
      vtkNew<vtkSMParaViewPipelineControllerWithRendering> controller;
      controller->SetVisibility(proxy, boundary_port, view->getViewProxy(), now.is_preview);
      controller->SetVisibility(proxy, 0, view->getViewProxy(), !now.is_preview);
    }
    vtkNew<vtkSMTransferFunctionManager>()->UpdateScalarBars(
        view->getProxy(), vtkSMTransferFunctionManager::HIDE_UNUSED_SCALAR_BARS |
                              vtkSMTransferFunctionManager::SHOW_USED_SCALAR_BARS);
    view->render();
  }
}

void watch(pqPipelineSource* source) {
  if (vtkSMVEMSourceProxy::SafeDownCast(source->getProxy()) == nullptr ||
      source->getNumberOfOutputPorts() == 0)
    return;
  // The signal comes in the middle of an update.
  auto* later = new QTimer(source);
  later->setSingleShot(true);
  QObject::connect(source, qOverload<pqPipelineSource*>(&pqPipelineSource::dataUpdated), later,
                   qOverload<>(&QTimer::start));
  QObject::connect(
      later, &QTimer::timeout, source,
      [source, last = Shown{is_preview(source->getProxy())}]() mutable { follow(source, last); });
}

}  // namespace

void pqVEMDisplays::startup() {
  connect(pqApplicationCore::instance()->getServerManagerModel(), &pqServerManagerModel::sourceAdded, this,
          watch);
}
