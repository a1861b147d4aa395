#include "pqVEMReport.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqCoreUtilities.h>
#include <pqDataRepresentation.h>
#include <pqFileDialog.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqServer.h>
#include <pqServerManagerModel.h>
#include <pqSpreadSheetView.h>
#include <pqTimeKeeper.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMViewLayoutProxy.h>
#include <vtkSMViewProxy.h>
#include <vtkSMWriterFactory.h>
#include <QHeaderView>
#include <QTableView>
#include <QTimer>
#include "vtkSMVEMSourceProxy.h"

namespace {

pqOutputPort* report_in(pqRepresentation* display) {
  auto* of_data = qobject_cast<pqDataRepresentation*>(display);
  pqOutputPort* port = of_data == nullptr ? nullptr : of_data->getOutputPortFromInput();
  const bool is_report = port != nullptr && port->getPortNumber() == vtkSMVEMSourceProxy::ReportPort &&
                         vtkSMVEMSourceProxy::SafeDownCast(port->getSourceProxy()) != nullptr;
  return is_report ? port : nullptr;
}

/// ParaView would put a new sheet beside it and make that active, so that the next Clip would show as
/// numbers.
void place_below_picture(pqSpreadSheetView& sheet, pqOutputPort& report) {
  pqView* picture = report.getSource()->getOutputPort(0)->getViews().value(0);
  if (picture == nullptr || vtkSMViewLayoutProxy::FindLayout(sheet.getViewProxy()) != nullptr) return;
  vtkSMViewLayoutProxy* layout = vtkSMViewLayoutProxy::FindLayout(picture->getViewProxy());
  if (layout == nullptr || sheet.proxyManager()->GetInLoadXMLState()) return;
  layout->AssignView(layout->SplitVertical(layout->GetViewLocation(picture->getViewProxy()), 0.66) + 1,
                     sheet.getViewProxy());
  QTimer::singleShot(0, picture, [picture] { pqActiveObjects::instance().setActiveView(picture); });
}

/// ParaView sorts them by name, which puts Name out of sight.
void order_columns(pqSpreadSheetView& sheet, bool as_report) {
  auto* table = sheet.widget()->findChild<QTableView*>();
  if (table == nullptr || table->model() == nullptr) return;
  QHeaderView* header = table->horizontalHeader();
  int place = 0;
  for (const QString name :
       {"Name", "Kind", "Maximum", "Mean", "Minimum", "HeatFlow", "Measure", "HotSpot"}) {
    for (int column = 0; as_report && column < header->count(); ++column) {
      if (table->model()->headerData(column, Qt::Horizontal).toString() == name)
        header->moveSection(header->visualIndex(column), place++);
    }
  }
  for (int column = 0; !as_report && column < header->count(); ++column)
    header->moveSection(header->visualIndex(column), column);
}

}  // namespace

void pqVEMSaveReport(vtkSMProxy* solve) {
  auto* source = pqApplicationCore::instance()->getServerManagerModel()->findItem<pqPipelineSource*>(solve);
  if (source == nullptr) return;
  pqFileDialog dialog(source->getServer(), pqCoreUtilities::mainWidget(), "Save Report", "",
                      "Comma-separated values (*.csv)");
  dialog.setObjectName("SaveReportDialog");
  dialog.setFileMode(pqFileDialog::AnyFile);
  if (dialog.exec() != QDialog::Accepted) return;
  const QByteArray path = dialog.getSelectedFiles().value(0).toUtf8();
  const auto made = vtkSmartPointer<vtkSMProxy>::Take(
      vtkSMProxyManager::GetProxyManager()->GetWriterFactory()->CreateWriter(
          path.constData(), source->getSourceProxy(), vtkSMVEMSourceProxy::ReportPort));
  auto* writer = vtkSMSourceProxy::SafeDownCast(made);
  if (writer == nullptr) return;
  vtkSMPropertyHelper(writer, "FileName").Set(path.constData());
  vtkSMPropertyHelper(writer, "Precision", true).Set(8);
  vtkSMPropertyHelper(writer, "FieldAssociation", true).Set("Row Data");
  writer->UpdateVTKObjects();
  writer->UpdatePipeline(source->getServer()->getTimeKeeper()->getTime());
}

void pqVEMWatchForReport(pqView* view) {
  auto* sheet = qobject_cast<pqSpreadSheetView*>(view);
  if (sheet == nullptr) return;
  QObject::connect(sheet, &pqView::representationAdded, sheet, [sheet](pqRepresentation* display) {
    if (pqOutputPort* report = report_in(display)) place_below_picture(*sheet, *report);
  });
  QObject::connect(sheet, &pqView::endRender, sheet, [sheet, showed_report = false]() mutable {
    const QList<pqRepresentation*> displays = sheet->getRepresentations();
    const bool shows_report = std::any_of(displays.begin(), displays.end(), [](pqRepresentation* display) {
      return display->isVisible() && report_in(display) != nullptr;
    });
    if (std::exchange(showed_report, shows_report) || shows_report) order_columns(*sheet, shows_report);
  });
}
