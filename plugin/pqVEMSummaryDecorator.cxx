#include "pqVEMSummaryDecorator.h"

#include <pqPropertyWidget.h>

#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <QAbstractTextDocumentLayout>
#include <QApplication>
#include <QBoxLayout>
#include <QClipboard>
#include <QEvent>
#include <QPushButton>
#include <QScrollArea>
#include <QTextEdit>
#include <QTimer>
#include <algorithm>
#include <cmath>
#include "pqVEMFaultMark.h"
#include "pqVEMReport.h"
#include "vtkSMVEMSourceProxy.h"

namespace {

bool has_failed(vtkSMProxy* proxy) {
  return vtkSMSourceProxy::SafeDownCast(proxy)
             ->GetDataInformation(0)
             ->GetFieldDataInformation()
             ->GetArrayInformation("Error") != nullptr;
}

QLayout* make_buttons(pqPropertyWidget* widget, QTextEdit* box) {
  auto* buttons = new QHBoxLayout;
  const auto add = [&](const char* name, const QString& text, const auto& action) {
    auto* button = new QPushButton(text, widget);
    button->setObjectName(name);
    buttons->addWidget(button);
    QObject::connect(button, &QPushButton::clicked, box, action);
  };
  add("Copy", "Copy Summary", [box] { QApplication::clipboard()->setText(box->toPlainText()); });
  if (vtkSMVEMSourceProxy::SafeDownCast(widget->proxy())->IsSolve())
    add("SaveReport", "Save Report…", [widget] { pqVEMSaveReport(widget->proxy()); });
  return buttons;
}

}  // namespace

pqVEMSummaryDecorator::pqVEMSummaryDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget)
    : pqPropertyWidgetDecorator(config, widget) {
  auto* box = widget->findChild<QTextEdit*>();
  if (box == nullptr) return;
  box->setReadOnly(true);
  box->setTextInteractionFlags(Qt::TextSelectableByMouse | Qt::TextSelectableByKeyboard);
  box->setTabChangesFocus(true);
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
  QObject::connect(later, &QTimer::timeout, box, [widget, box] {
    // ParaView greys out what only gives information, and then no text can be selected.
    widget->setEnabled(true);
    for (QWidget* part : widget->findChildren<QWidget*>()) part->setEnabled(true);
    const QString text = box->toPlainText();
    pqVEMMarkFault(*widget->parentWidget(), *widget->proxy(),
                   !text.isEmpty() && has_failed(widget->proxy()) ? text : "");
  });
  later->start();
  if (auto* column = qobject_cast<QBoxLayout*>(widget->layout()))
    column->addLayout(make_buttons(widget, box));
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
