#include "pqVEMRowEditor.h"

#include <vtkPVXMLElement.h>

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QToolButton>
#include <algorithm>

#include "plugin/proxies/colour_maps.hpp"
#include "pqVEMCurveEditor.h"
#include "pqVEMHandbook.h"
#include "pqVEMPlaceList.h"

namespace {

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

pqVEMTableForm::pqVEMTableForm(vtkPVXMLElement* hint) : has_curve(hint->GetAttribute("curve") != nullptr) {
  const auto text = [](vtkPVXMLElement* element, const char* name) {
    return QString::fromUtf8(element->GetAttributeOrEmpty(name));
  };
  places = text(hint, "places");
  handbook = text(hint, "handbook");
  labels = text(hint, "labels").split('|');
  for (unsigned int i = 0; i < hint->GetNumberOfNestedElements(); ++i) {
    vtkPVXMLElement* type = hint->GetNestedElement(i);
    types.append({text(type, "names").split('|'), text(type, "labels").split('|'), text(type, "help"),
                  text(type, "handbook")});
  }
}

pqVEMRowEditor::pqVEMRowEditor(const pqVEMTableForm& form, const QStringList& entries, int row, int rows,
                               Listener listener, QWidget* parent)
    : QWidget(parent), form_(form), listener_(std::move(listener)), handbook_(new QComboBox(this)) {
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
  head->addWidget(fields_[0] = this->makeWhere(entries[0]), 1);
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
    buttons_.append(button);
  }
  const int across = form.has_curve ? 1 : form.types.isEmpty() ? 2 : 3;
  grid->addLayout(head, 0, 0, 1, across);
  QFont small = this->font();
  small.setPointSizeF(0.85 * small.pointSizeF());
  for (int column = 1; column < entries.size(); ++column) {
    fields_[column] = this->makeField(column, entries[column]);
    fields_[column]->setObjectName(form.labels[column].section(',', 0, 0).remove(' '));
    labels_[column] = new QLabel(form.labels[column], this);
    labels_[column]->setFont(small);
    const int line = 2 + (column - 1) / across * 2;
    grid->addWidget(yielding(labels_[column]), line, (column - 1) % across);
    grid->addWidget(fields_[column], line + 1, (column - 1) % across);
    grid->setColumnStretch((column - 1) % across, lines_.contains(column) ? 1 : 0);
  }
  handbook_->setObjectName("Handbook");
  handbook_->setMaxVisibleItems(30);
  grid->addWidget(yielding(handbook_), form.types.isEmpty() ? 1 : 4, 0, 1, across);
  connect(handbook_, qOverload<int>(&QComboBox::activated), this, [this](int place) {
    const QStringList values = handbook_->itemData(place).toStringList();
    for (int i = 0; i < values.size(); ++i) lines_[first_filled_column_ + i]->setText(values[i]);
    if (lines_[0]->text().isEmpty()) lines_[0]->setText("1");
    listener_.finished();
  });
  this->offerHandbook(form.handbook, 1);
  if (!form.types.isEmpty()) this->showType(entries[1]);
}

QList<QWidget*> pqVEMRowEditor::tabOrder() const {
  QList<QWidget*> order = fields_.values();
  order.insert(form_.types.isEmpty() ? 1 : order.size(), handbook_);
  if (form_.has_curve)
    order += order.takeLast()->findChildren<QWidget*>(QString(), Qt::FindDirectChildrenOnly);
  return order + buttons_;
}

QWidget* pqVEMRowEditor::makeField(int column, const QString& text) {
  if (column == 1 && !form_.types.isEmpty()) return this->makeType(text);
  if (form_.has_curve) {
    const auto edited = [this, column](const QString& cells, const QString& file) {
      listener_.edited(column, cells);
      if (lines_[0]->text().isEmpty()) lines_[0]->setText(file);
      if (!file.isEmpty()) listener_.finished();
    };
    return new pqVEMCurveEditor(text, edited, this);
  }
  auto* line = lines_[column] = new QLineEdit(text, this);
  connect(line, &QLineEdit::textChanged, this, [this, column](const QString& entry) {
    listener_.edited(column, entry);
    this->showChosenEntry();
  });
  connect(line, &QLineEdit::editingFinished, this, listener_.finished);
  return yielding(line);
}

void pqVEMRowEditor::offerHandbook(const QString& chapter, int first_column) {
  first_filled_column_ = first_column;
  handbook_->clear();
  handbook_->setHidden(chapter.isEmpty());
  if (chapter.isEmpty()) return;
  handbook_->addItem(chapter + "…");
  for (const auto& [name, values, source] : pqVEMHandbook(chapter)) {
    handbook_->addItem(name, values);
    handbook_->setItemData(handbook_->count() - 1, source, Qt::ToolTipRole);
  }
  this->showChosenEntry();
}

void pqVEMRowEditor::showChosenEntry() {
  QStringList values;
  for (int i = 0; i < handbook_->itemData(1).toStringList().size(); ++i)
    values.append(lines_[first_filled_column_ + i]->text());
  handbook_->setCurrentIndex(std::max(0, handbook_->findData(values)));
  handbook_->setToolTip(handbook_->currentData(Qt::ToolTipRole).toString());
}

QWidget* pqVEMRowEditor::makeWhere(const QString& text) {
  auto* list = form_.places.isEmpty() ? nullptr : new pqVEMPlaceList(listener_.places, this);
  if (list != nullptr) connect(list, qOverload<int>(&QComboBox::activated), this, listener_.finished);
  QLineEdit* line = lines_[0] = list == nullptr ? new QLineEdit(this) : list->lineEdit();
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
    labels_[column]->setText(label);
    fields_[column]->setHidden(label.isEmpty());
    static_cast<QGridLayout*>(this->layout())
        ->setColumnStretch(column - 1, label.isEmpty() && column > 2 ? 0 : 1);
    fields_[column]->setEnabled(!label.isEmpty());
    fields_[column]->setToolTip(label);
  }
  this->offerHandbook(type == nullptr ? "" : type->handbook, static_cast<int>(form_.labels.size()) - 1);
}
