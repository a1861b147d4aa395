#include "pqVEMOrderDecorator.h"

#include <pqPropertyWidget.h>
#include <vtkSMProperty.h>
#include <vtkSMStringListDomain.h>

#include <QAbstractProxyModel>
#include <QStandardItemModel>
#include <QTimer>
#include <QTreeView>

pqVEMOrderDecorator::pqVEMOrderDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget)
    : pqPropertyWidgetDecorator(config, widget) {
  auto* view = widget->findChild<QTreeView*>();
  auto* shown = view == nullptr ? nullptr : qobject_cast<QAbstractProxyModel*>(view->model());
  auto* model = shown == nullptr ? nullptr : qobject_cast<QStandardItemModel*>(shown->sourceModel());
  if (model == nullptr) return;
  auto* later = new QTimer(widget);
  later->setSingleShot(true);
  connect(model, &QAbstractItemModel::rowsInserted, later, qOverload<>(&QTimer::start));
  connect(later, &QTimer::timeout, model, [widget, model] {
    constexpr int place_role = Qt::UserRole + 100;
    auto* domain = widget->property()->FindDomain<vtkSMStringListDomain>();
    for (int row = 0; row < model->rowCount(); ++row) {
      unsigned int place = 0;
      domain->IsInDomain(model->item(row)->text().toUtf8().constData(), place);
      model->item(row)->setData(place, place_role);
    }
    model->setSortRole(place_role);
    model->sort(0);
  });
  later->start();
}
