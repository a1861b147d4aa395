#include "pqVEMRowEditor.h"

#include <vtkPVXMLElement.h>

#include <QAbstractItemView>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>
#include <algorithm>

#include "plugin/proxies/colour_maps.hpp"

namespace {

/// Asks for its choices only when it opens, since that may read the mesh.
class PlaceList : public QComboBox {
 public:
  PlaceList(std::function<QStringList()> places, QWidget* parent)
      : QComboBox(parent), places_(std::move(places)) {}

  void showPopup() override {
    {
      const QSignalBlocker silence(this);
      const QString text = this->currentText();
      this->clear();
      this->addItems(places_());
      this->setCurrentIndex(this->findText(text));
      this->setEditText(text);
    }
    this->view()->setMinimumWidth(this->view()->sizeHintForColumn(0) + 2 * this->height());
    QComboBox::showPopup();
  }

 private:
  std::function<QStringList()> places_;
};

/// As the filter reads it, without regard to case and spaces.
const pqVEMTableForm::Type* find_type(const pqVEMTableForm& form, QString name) {
  name.remove(' ');
  for (const pqVEMTableForm::Type& type : form.types) {
    for (QString known : type.names) {
      if (known.remove(' ').compare(name, Qt::CaseInsensitive) == 0) return &type;
    }
  }
  return nullptr;
}

/// Lets the panel decide the width.
QWidget* yielding(QWidget* widget) {
  widget->setSizePolicy(QSizePolicy::Ignored, widget->sizePolicy().verticalPolicy());
  return widget;
}

}  // namespace

pqVEMTableForm::pqVEMTableForm(vtkPVXMLElement* hint) {
  const auto text = [](vtkPVXMLElement* element, const char* name) {
    return QString::fromUtf8(element->GetAttributeOrEmpty(name));
  };
  places = text(hint, "places");
  labels = text(hint, "labels").split('|');
  for (unsigned int i = 0; i < hint->GetNumberOfNestedElements(); ++i) {
    vtkPVXMLElement* type = hint->GetNestedElement(i);
    types.append({text(type, "names").split('|'), text(type, "labels").split('|'), text(type, "help")});
  }
}

pqVEMRowEditor::pqVEMRowEditor(const pqVEMTableForm& form, const QStringList& entries, int row, int rows,
                               Listener listener, QWidget* parent)
    : QWidget(parent), form_(form), listener_(std::move(listener)) {
  this->setObjectName(QString("Row%1").arg(row + 1));
  auto* grid = new QGridLayout(this);
  grid->setContentsMargins(0, 0, 0, 6);
  grid->setSpacing(2);
  auto* number = new QLabel(QString::number(row + 1), this);
  number->setAlignment(Qt::AlignCenter);
  number->setFixedWidth(number->fontMetrics().horizontalAdvance("000"));
  if (form.places == "faces") {
    const auto [red, green, blue] = vem::client::category_colour(row);
    number->setStyleSheet("color: black; background: " + QColor::fromRgbF(red, green, blue).name());
  }
  auto* head = new QHBoxLayout;
  head->addWidget(number);
  head->addWidget(this->makeWhere(entries[0]), 1);
  for (const int step : {-1, 1, 0}) {
    auto* button = new QToolButton(this);
    button->setObjectName(step == 0 ? "Remove" : step < 0 ? "Up" : "Down");
    button->setToolTip(step == 0  ? "Remove this row"
                       : step < 0 ? "Move up. The first row that matches wins."
                                  : "Move down");
    button->setAutoRaise(true);
    button->setArrowType(step == 0 ? Qt::NoArrow : step < 0 ? Qt::UpArrow : Qt::DownArrow);
    button->setIcon(QIcon(":/QtWidgets/Icons/pqDelete.svg"));
    button->setEnabled(row + step >= 0 && row + step < rows);
    connect(button, &QToolButton::clicked, this, [this, step] { listener_.moved(step); });
    head->addWidget(button);
  }
  const int across = form.types.isEmpty() ? 2 : 3;
  grid->addLayout(head, 0, 0, 1, across);
  for (int column = 1; column < entries.size(); ++column) {
    QWidget* field = nullptr;
    if (column == 1 && !form.types.isEmpty()) {
      field = this->makeType(entries[1]);
    } else {
      auto* line = new QLineEdit(entries[column], this);
      connect(line, &QLineEdit::textChanged, this,
              [this, column](const QString& text) { listener_.edited(column, text); });
      connect(line, &QLineEdit::editingFinished, this, listener_.finished);
      field = yielding(line);
      grid->setColumnStretch((column - 1) % across, 1);
    }
    field->setObjectName(form.labels[column].section(',', 0, 0));
    fields_[column] = field;
    labels_[column] = new QLabel(form.labels[column], this);
    QFont small = this->font();
    small.setPointSizeF(0.85 * small.pointSizeF());
    labels_[column]->setFont(small);
    grid->addWidget(yielding(labels_[column]), 1 + (column - 1) / across * 2, (column - 1) % across);
    grid->addWidget(field, 2 + (column - 1) / across * 2, (column - 1) % across);
  }
  if (!form.types.isEmpty()) this->showType(entries[1]);
}

QWidget* pqVEMRowEditor::makeWhere(const QString& text) {
  auto* list = form_.places.isEmpty() ? nullptr : new PlaceList(listener_.places, this);
  if (list != nullptr) {
    list->setEditable(true);
    list->setInsertPolicy(QComboBox::NoInsert);
    // It would turn "tag == 1" into "tag == 10".
    list->setCompleter(nullptr);
    connect(list, qOverload<int>(&QComboBox::activated), this, listener_.finished);
  }
  QLineEdit* line = list == nullptr ? new QLineEdit(this) : list->lineEdit();
  line->setObjectName("Text");
  line->setText(text);
  line->setCursorPosition(0);
  line->setPlaceholderText(form_.labels[0]);
  connect(line, &QLineEdit::textChanged, this, [this](const QString& where) { listener_.edited(0, where); });
  connect(line, &QLineEdit::editingFinished, this, listener_.finished);
  QWidget* field = list == nullptr ? static_cast<QWidget*>(line) : list;
  field->setObjectName("Where");
  return yielding(field);
}

QWidget* pqVEMRowEditor::makeType(const QString& text) {
  auto* list = new QComboBox(this);
  for (const pqVEMTableForm::Type& type : form_.types) {
    list->addItem(type.names.first());
    list->setItemData(list->count() - 1, type.help, Qt::ToolTipRole);
  }
  const pqVEMTableForm::Type* type = find_type(form_, text);
  list->setCurrentIndex(type == nullptr ? -1 : list->findText(type->names.first()));
  connect(list, &QComboBox::currentTextChanged, this, [this](const QString& name) {
    this->showType(name);
    listener_.edited(1, name);
    listener_.finished();
  });
  return list;
}

void pqVEMRowEditor::showType(const QString& name) {
  const pqVEMTableForm::Type* type = find_type(form_, name);
  fields_[1]->setToolTip(type == nullptr ? "" : type->help);
  for (int column = 2; column < form_.labels.size(); ++column) {
    const QString label = type == nullptr ? "" : type->labels.value(column - 2);
    labels_[column]->setText(label.isEmpty() ? form_.labels[column] : label);
    labels_[column]->setEnabled(!label.isEmpty());
    fields_[column]->setEnabled(!label.isEmpty());
    fields_[column]->setToolTip(label);
  }
}
