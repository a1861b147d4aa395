#include "pqVEMTableWidget.h"

#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTrace.h>

#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>

#include <QRegularExpression>
#include <QTimer>
#include "vem/problem/group_pattern.hpp"
#include "vtkSMVEMSourceProxy.h"

namespace {

QStringList selection_names(vtkSMProxy* solve) {
  const vtkSMPropertyHelper selections(solve, "Selections");
  QStringList names;
  for (unsigned int i = 0; i < selections.GetNumberOfElements(); i += 2)
    names.append(QString::fromUtf8(selections.GetAsString(i)));
  return names;
}

QString as_group(const QString& name) {
  return QString::fromStdString("group(" + vem::quoted_name(name.toStdString()) + ")");
}

}  // namespace

pqVEMTableWidget::pqVEMTableWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent)
    : pqPropertyWidget(proxy, parent),
      form_(property->GetHints()->FindNestedElementByName("Table")),
      editors_(new QVBoxLayout),
      advice_(new QLabel(this)) {
  this->setShowLabel(false);
  this->setChangeAvailableAsChangeFinished(false);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(2);
  layout->addWidget(new QLabel(property->GetXMLLabel(), this));
  layout->addLayout(editors_);
  auto* buttons = new QGridLayout;
  layout->addLayout(buttons);
  const auto add_button = [&](const QString& text, const QString& help, int line, int column, int span = 1) {
    auto* button = new QPushButton(text, this);
    button->setObjectName(QString(text).remove(' '));
    button->setToolTip(help);
    buttons->addWidget(button, line, column, 1, span);
    buttons_.append(button);
    return button;
  };
  const bool of_faces = form_.places == "faces";
  connect(add_button("Add Row", "", 0, 0), &QPushButton::clicked, this, [this] {
    this->setPicking(false);
    this->insertRow(static_cast<int>(rows_.size()), "");
  });
  if (!form_.places.isEmpty()) {
    pick_ = add_button(of_faces ? "Pick Faces" : "Pick Parts",
                       "Then click in the view. All that you click goes into one new row.", 0, 1);
    pick_->setCheckable(true);
    connect(pick_, &QPushButton::toggled, this, [this](bool is_on) { this->setPicking(is_on); });
  }
  if (of_faces) {
    connect(add_button("Add Selected Faces",
                       "For a part of a face: press S in the view, and drag over its cells.", 1, 0, 2),
            &QPushButton::clicked, this, [this] { this->addSelectedFaces(); });
  }
  advice_->setWordWrap(true);
  advice_->hide();
  layout->addWidget(advice_);
  this->addPropertyLink(this, "entries", SIGNAL(entriesChanged()), property);
}

QVariantList pqVEMTableWidget::entries() const {
  QVariantList entries;
  for (const QStringList& row : rows_) {
    for (const QString& entry : row) entries.append(entry);
  }
  return entries;
}

void pqVEMTableWidget::setEntries(const QVariantList& entries) {
  QList<QStringList> rows;
  for (int first = 0; first < entries.size(); first += form_.labels.size()) {
    rows.append(QStringList());
    for (int column = 0; column < form_.labels.size(); ++column)
      rows.last().append(entries.value(first + column).toString());
  }
  if (rows == rows_) return;
  this->setPicking(false);
  rows_ = rows;
  this->rebuild();
}

QStringList pqVEMTableWidget::listPlaces() const {
  QStringList places;
  for (const QString& name : form_.places == "faces" ? selection_names(this->proxy()) : QStringList())
    places.append(as_group(name));
  for (const std::string& place :
       vtkSMVEMSourceProxy::SafeDownCast(this->proxy())->ListPlaces(form_.places == "faces"))
    places.append(QString::fromStdString(place));
  return places;
}

void pqVEMTableWidget::apply() {
  this->setPicking(false);
  pqPropertyWidget::apply();
}

void pqVEMTableWidget::hideEvent(QHideEvent* event) {
  // The panel hides its controls for a moment whenever it lays them out.
  QTimer::singleShot(0, this, [this] {
    if (!this->isVisible()) this->setPicking(false);
  });
  pqPropertyWidget::hideEvent(event);
}

void pqVEMTableWidget::advise(const QString& text) {
  advice_->setText(text);
  advice_->setHidden(text.isEmpty());
}

// Any other row might take its faces first, be it for everywhere or for the skin of a part.
int pqVEMTableWidget::placeOfPickedRow() const {
  static const QRegularExpression picked(R"re(^(group\("(Face|Selection|Solid) \d+"\)( \|\| )?)+$)re");
  int place = 0;
  while (place < rows_.size() && picked.match(rows_[place][0]).hasMatch() &&
         (form_.places != "faces" || !rows_[place][0].contains("Solid")))
    ++place;
  return place;
}

void pqVEMTableWidget::insertRow(int place, const QString& where) {
  QStringList row{where};
  while (row.size() < form_.labels.size()) row.append("");
  rows_.insert(place, row);
  this->rebuild();
  Q_EMIT this->entriesChanged();
}

QString pqVEMTableWidget::keepSelection(const std::string& shapes) {
  auto* selections = vtkSMStringVectorProperty::SafeDownCast(this->proxy()->GetProperty("Selections"));
  std::vector<std::string> pairs = selections->GetElements();
  for (std::size_t i = 1; i < pairs.size(); i += 2) {
    if (pairs[i] == shapes) return as_group(QString::fromStdString(pairs[i - 1]));
  }
  const QStringList taken = selection_names(this->proxy());
  QString name;
  for (int number = 1; name.isEmpty() || taken.contains(name); ++number)
    name = QString("Selection %1").arg(number);
  SM_SCOPED_TRACE(PropertiesModified).arg("proxy", this->proxy());
  pairs.insert(pairs.end(), {name.toStdString(), shapes});
  selections->SetElements(pairs);
  return as_group(name);
}

void pqVEMTableWidget::addSelectedFaces() {
  this->setPicking(false);
  const std::string shapes = pqVEMPicker::takeSelection(*vtkSMVEMSourceProxy::SafeDownCast(this->proxy()));
  if (shapes.empty())
    return this->advise("No face of the input is selected. In the view, press S and drag over some.");
  this->insertRow(this->placeOfPickedRow(), this->keepSelection(shapes));
}

void pqVEMTableWidget::setPicking(bool is_on) {
  if (is_on == (picker_ != nullptr)) return;
  picker_.reset();
  picked_.clear();
  if (is_on) {
    picker_ = std::make_unique<pqVEMPicker>(
        vtkSMVEMSourceProxy::SafeDownCast(this->proxy()), form_.places == "faces",
        [this](const QString& name, const std::string& shapes) { this->takePick(name, shapes); });
    for (pqVEMTableWidget* other : this->parentWidget()->findChildren<pqVEMTableWidget*>()) {
      if (other != this) other->setPicking(false);
    }
  }
  pick_->setChecked(is_on);
  this->advise(is_on ? "Click in the view. A second click takes it back." : "");
}

void pqVEMTableWidget::takePick(const QString& name, const std::string& shapes) {
  if (shapes.empty())
    return this->advise(form_.places == "faces" ? "No outer face of the input is there."
                                                : "No named part of the input is there.");
  const QString where = name.isEmpty() ? this->keepSelection(shapes) : as_group(name);
  if (picked_.isEmpty()) {
    picked_.append(where);
    return this->insertRow(picked_row_ = this->placeOfPickedRow(), where);
  }
  if (!picked_.removeOne(where)) picked_.append(where);
  rows_[picked_row_][0] = picked_.join(" || ");
  if (picked_.isEmpty()) rows_.removeAt(picked_row_);
  this->rebuild();
  Q_EMIT this->entriesChanged();
}

void pqVEMTableWidget::moveRow(int row, int step) {
  this->setPicking(false);
  const QStringList moved = rows_.takeAt(row);
  if (step != 0) rows_.insert(row + step, moved);
  this->rebuild();
  Q_EMIT this->entriesChanged();
  Q_EMIT this->changeFinished();
}

void pqVEMTableWidget::rebuild() {
  this->advise("");
  QList<QWidget*> order{buttons_.first()};
  while (QLayoutItem* item = editors_->takeAt(0)) {
    // One of its buttons may be the caller.
    item->widget()->setObjectName("");
    item->widget()->hide();
    item->widget()->deleteLater();
    delete item;
  }
  for (int row = 0; row < rows_.size(); ++row) {
    pqVEMRowEditor::Listener listener;
    listener.places = [this] { return this->listPlaces(); };
    listener.edited = [this, row](int column, const QString& text) {
      if (row >= rows_.size() || rows_[row][column] == text) return;
      this->setPicking(false);
      rows_[row][column] = text;
      Q_EMIT this->entriesChanged();
    };
    listener.finished = [this] { Q_EMIT this->changeFinished(); };
    listener.moved = [this, row](int step) { this->moveRow(row, step); };
    auto* editor = new pqVEMRowEditor(form_, rows_[row], row, static_cast<int>(rows_.size()), listener, this);
    editors_->addWidget(editor);
    order += editor->tabOrder();
  }
  // New controls come last in the window. They go to where the first button is, and that then after them.
  for (QPushButton* button : buttons_) order.append(button);
  order.erase(std::remove_if(order.begin(), order.end(),
                             [](QWidget* control) { return control->focusPolicy() == Qt::NoFocus; }),
              order.end());
  for (int i = 1; i < order.size(); ++i) {
    if (order[i - 1] != order[i]) QWidget::setTabOrder(order[i - 1], order[i]);
  }
}
