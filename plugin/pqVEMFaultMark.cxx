#include "pqVEMFaultMark.h"

#include <pqPropertyWidget.h>
#include <vtkSMProperty.h>
#include <vtkSMProxy.h>
#include <QRegularExpression>
#include <QScrollArea>

namespace {

constexpr const char* fault_property = "isAtFault";

void clear_marks(QWidget& panel) {
  for (QWidget* widget : panel.findChildren<QWidget*>()) {
    if (!widget->property(fault_property).toBool()) continue;
    widget->setProperty(fault_property, false);
    widget->setStyleSheet("");
  }
}

/// Messages call an entry of a table "Materials row 2 (conductivity)", or a row by its Where in quotes.
QWidget* field_named_in(const QString& error, QWidget& panel, vtkSMProxy& proxy) {
  if (error.startsWith("The table ")) return panel.findChild<QWidget*>("Tables", Qt::FindDirectChildrenOnly);
  static const QRegularExpression name(R"re("[^"]*"|\b([A-Z][A-Za-z0-9]+)(?: row (\d+)(?: \((\w*))?)?)re");
  for (auto matches = name.globalMatch(error); matches.hasNext();) {
    const QRegularExpressionMatch match = matches.next();
    if (match.captured(1).isEmpty() || proxy.GetProperty(match.captured(1).toUtf8().constData()) == nullptr)
      continue;
    auto* widget = panel.findChild<QWidget*>(match.captured(1), Qt::FindDirectChildrenOnly);
    if (widget == nullptr) continue;
    auto* row = widget->findChild<QWidget*>("Row" + match.captured(2));
    if (row == nullptr) return widget;
    const QString column = match.capturedStart(3) < 0    ? "type"
                           : match.captured(3).isEmpty() ? "where"
                                                         : match.captured(3);
    auto* field = row->findChild<QWidget*>(column.left(1).toUpper() + column.mid(1));
    return field == nullptr ? row : field;
  }
  return nullptr;
}

}  // namespace

void pqVEMMarkFault(QWidget& panel, vtkSMProxy& proxy, const QString& error) {
  clear_marks(panel);
  QWidget* field = field_named_in(error, panel, proxy);
  if (field == nullptr) return;
  field->setProperty(fault_property, true);
  field->setStyleSheet(
      "QLineEdit, QComboBox, QPushButton, QCheckBox, QPlainTextEdit { background-color: #ffc4c4; color: "
      "black }");
  for (QWidget* outer = field; outer != nullptr; outer = outer->parentWidget()) {
    if (auto* editor = qobject_cast<pqPropertyWidget*>(outer))
      QObject::connect(editor, &pqPropertyWidget::changeAvailable, field,
                       [field] { field->setStyleSheet(""); });
    if (auto* area = qobject_cast<QScrollArea*>(outer)) return area->ensureWidgetVisible(field, 0);
  }
}
