#include "pqVEMSummaryDecorator.h"

#include <pqPropertyWidget.h>

#include <QAbstractTextDocumentLayout>
#include <QTextEdit>
#include <cmath>

pqVEMSummaryDecorator::pqVEMSummaryDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget)
    : pqPropertyWidgetDecorator(config, widget) {
  auto* box = widget->findChild<QTextEdit*>();
  if (box == nullptr) return;
  box->setReadOnly(true);
  box->setFont(widget->font());
  box->setPlaceholderText("Press Apply.");
  box->setLineWrapMode(QTextEdit::WidgetWidth);
  box->setVerticalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  const auto fit = [box](const QSizeF& text) {
    box->setFixedHeight(static_cast<int>(std::ceil(text.height())) + 2 * box->frameWidth());
  };
  QObject::connect(box->document()->documentLayout(), &QAbstractTextDocumentLayout::documentSizeChanged, box,
                   fit);
  fit(box->document()->size());
}
