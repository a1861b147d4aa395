#include "pqVEMSummaryDecorator.h"

#include <pqPropertyWidget.h>

#include <QAbstractTextDocumentLayout>
#include <QEvent>
#include <QScrollArea>
#include <QTextEdit>
#include <QTimer>
#include <algorithm>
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
  const auto indent_wrapped_lines = [box] {
    const QSignalBlocker silence(box);
    QTextBlockFormat hanging;
    hanging.setLeftMargin(box->fontMetrics().height());
    hanging.setTextIndent(-hanging.leftMargin());
    QTextCursor all(box->document());
    all.select(QTextCursor::Document);
    all.mergeBlockFormat(hanging);
  };
  auto* later = new QTimer(box);
  later->setSingleShot(true);
  QObject::connect(box->document(), &QTextDocument::contentsChanged, later, [box, later] {
    if (!box->signalsBlocked()) later->start();
  });
  QObject::connect(later, &QTimer::timeout, box, indent_wrapped_lines);
  later->start();
  box->installEventFilter(this);
}

bool pqVEMSummaryDecorator::eventFilter(QObject* /*watched*/, QEvent* event) {
  if (event->type() != QEvent::Show && event->type() != QEvent::Resize) return false;
  QWidget* panel = this->parentWidget()->parentWidget();
  for (QWidget* outer = panel; outer != nullptr; outer = outer->parentWidget()) {
    auto* area = qobject_cast<QScrollArea*>(outer);
    if (area == nullptr) continue;
    if (event->type() == QEvent::Show) area->viewport()->installEventFilter(this);
    const int room = area->viewport()->width() - panel->mapTo(area->widget(), QPoint()).x();
    panel->setMaximumWidth(std::max(room, panel->minimumSizeHint().width()));
    break;
  }
  return false;
}
