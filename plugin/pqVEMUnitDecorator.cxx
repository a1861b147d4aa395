#include "pqVEMUnitDecorator.h"

#include <pqPropertyWidget.h>
#include <vtkPVXMLElement.h>

#include <QGridLayout>
#include <QLabel>
#include <QTimer>

pqVEMUnitDecorator::pqVEMUnitDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget)
    : pqPropertyWidgetDecorator(config, widget) {
  // The label is made after the widget.
  QTimer::singleShot(0, widget, [widget, unit = QString::fromUtf8(config->GetAttributeOrEmpty("unit"))] {
    auto* grid = widget->parentWidget() == nullptr
                     ? nullptr
                     : qobject_cast<QGridLayout*>(widget->parentWidget()->layout());
    if (grid == nullptr || grid->indexOf(widget) < 0) return;
    int row = 0;
    int unused = 0;
    grid->getItemPosition(grid->indexOf(widget), &row, &unused, &unused, &unused);
    QLayoutItem* item = grid->itemAtPosition(row, 0);
    if (auto* label = item == nullptr ? nullptr : qobject_cast<QLabel*>(item->widget())) {
      label->setText(
          QString("%1<br><small>%2</small>").arg(QString(label->text()).remove("<p>").remove("</p>"), unit));
    }
  });
}
