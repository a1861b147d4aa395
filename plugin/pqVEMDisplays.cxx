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

#include <pqOutputPort.h>
#include <pqSpreadSheetView.h>
#include <vtkDataObject.h>
#include "pqVEMReport.h"
#include "vtkSMVEMSourceProxy.h"

namespace {

struct Shown {
  bool is_preview = false;
  bool is_empty = false;

  bool operator==(const Shown&) const = default;
};

bool is_preview(vtkSMProxy* proxy) { return vtkSMPropertyHelper(proxy, "PreviewOnly", true).GetAsInt() != 0; }

/// ParaView has hidden the input, and without it there would be nothing to pick faces on.
void show_input(vtkSMProxy* filter, pqView& view, bool is_shown) {
  if (filter->GetProperty("Input") == nullptr) return;
  const vtkSMPropertyHelper input(filter, "Input");
  vtkNew<vtkSMParaViewPipelineControllerWithRendering>()->SetVisibility(
      vtkSMSourceProxy::SafeDownCast(input.GetAsProxy()), static_cast<int>(input.GetOutputPort()),
      view.getViewProxy(), is_shown);
}

/// A sheet that opened after a failure shows the error, which is field data.
void show_rows(pqView& view) {
  if (qobject_cast<pqSpreadSheetView*>(&view) == nullptr) return;
  vtkSMPropertyHelper(view.getProxy(), "FieldAssociation").Set(vtkDataObject::ROW);
  view.getProxy()->UpdateVTKObjects();
  view.render();
}

void follow(pqPipelineSource* source, Shown& last) {
  // The first Apply is still showing the outputs.
  if (source->modifiedState() == pqProxy::UNINITIALIZED) return;
  constexpr int boundary_port = vtkSMVEMSourceProxy::BoundaryPort;
  vtkSMSourceProxy* proxy = source->getSourceProxy();
  const Shown now{is_preview(proxy),
                  proxy->GetDataInformation(is_preview(proxy) ? boundary_port : 0)->GetNumberOfCells() == 0};
  const Shown before = std::exchange(last, now);
  if (now == before) return;
  if (source->getNumberOfOutputPorts() > vtkSMVEMSourceProxy::ReportPort && !now.is_empty) {
    for (pqView* view : source->getOutputPort(vtkSMVEMSourceProxy::ReportPort)->getViews()) show_rows(*view);
  }
  if (now.is_preview != before.is_preview && pqActiveObjects::instance().activeSource() == source)
    pqActiveObjects::instance().setActivePort(source->getOutputPort(now.is_preview ? boundary_port : 0));
  for (pqView* view : source->getViews()) {
    if (qobject_cast<pqRenderView*>(view) == nullptr) continue;
    if (now.is_empty != before.is_empty) show_input(proxy, *view, now.is_empty);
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
  QObject::connect(source, &pqProxy::modifiedStateChanged, later, qOverload<>(&QTimer::start));
  QObject::connect(
      later, &QTimer::timeout, source,
      [source, last = Shown{is_preview(source->getProxy())}]() mutable { follow(source, last); });
}

}  // namespace

void pqVEMDisplays::startup() {
  connect(pqApplicationCore::instance()->getServerManagerModel(), &pqServerManagerModel::sourceAdded, this,
          watch);
  connect(pqApplicationCore::instance()->getServerManagerModel(), &pqServerManagerModel::viewAdded, this,
          pqVEMWatchForReport);
}
