#include "pqVEMTableDecorator.h"

#include <pqScalarValueListPropertyWidget.h>
#include <vtkPVXMLElement.h>

#include <QComboBox>
#include <QStyledItemDelegate>
#include <QTableView>

namespace {

class ChoiceDelegate : public QStyledItemDelegate {
 public:
  ChoiceDelegate(QStringList choices, QObject* table)
      : QStyledItemDelegate(table), choices_(std::move(choices)) {}

  QWidget* createEditor(QWidget* table, const QStyleOptionViewItem& /*option*/,
                        const QModelIndex& /*index*/) const override {
    auto* list = new QComboBox(table);
    list->addItems(choices_);
    return list;
  }

  /// An entry that is not among the choices, such as another name for one, must survive being opened.
  void setEditorData(QWidget* editor, const QModelIndex& index) const override {
    const QString entry = index.data(Qt::EditRole).toString();
    auto* list = qobject_cast<QComboBox*>(editor);
    if (list != nullptr && !entry.isEmpty() && list->findText(entry) < 0) list->addItem(entry);
    QStyledItemDelegate::setEditorData(editor, index);
  }

  [[nodiscard]] QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
    QSize size = QStyledItemDelegate::sizeHint(option, index);
    // Leaves room for the list's arrow.
    for (const QString& choice : choices_)
      size.setWidth(std::max(size.width(), option.fontMetrics.horizontalAdvance(choice + "WW")));
    return size;
  }

 private:
  QStringList choices_;
};

/// The labels are C strings in ParaView 5.11, and std::strings later.
template <class Widget, class Labels>
void set_labels(Widget& widget, void (Widget::*setter)(Labels), const std::vector<const char*>& labels) {
  std::decay_t<Labels> converted(labels.begin(), labels.end());
  (widget.*setter)(converted);
}

}  // namespace

pqVEMTableDecorator::pqVEMTableDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget)
    : pqPropertyWidgetDecorator(config, widget) {
  auto* list = widget->findChild<pqScalarValueListPropertyWidget*>();
  auto* table = widget->findChild<QTableView*>();
  if (list == nullptr || table == nullptr) return;
  std::vector<const char*> labels;
  for (int column = 0; column < static_cast<int>(config->GetNumberOfNestedElements()); ++column) {
    vtkPVXMLElement* element = config->GetNestedElement(column);
    labels.push_back(element->GetAttributeOrEmpty("label"));
    if (const char* choices = element->GetAttribute("choices")) {
      table->setItemDelegateForColumn(column, new ChoiceDelegate(QString(choices).split(','), table));
    }
  }
  set_labels(*list, &pqScalarValueListPropertyWidget::setLabels, labels);
  list->setShowLabels(true);
}
