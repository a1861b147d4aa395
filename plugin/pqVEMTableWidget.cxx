#include "pqVEMTableWidget.h"

#include <pqActiveObjects.h>
#include <pqApplicationCore.h>
#include <pqOutputPort.h>
#include <pqPipelineSource.h>
#include <pqServerManagerModel.h>
#include <pqView.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTrace.h>

#include <QLabel>
#include <QPushButton>
#include <QVBoxLayout>
#include <array>

#include "vtkSMVEMSourceProxy.h"

namespace {

std::array<double, 3> find_eye() {
  std::array<double, 3> eye{};
  std::array<double, 3> focus{};
  pqView* view = pqActiveObjects::instance().activeView();
  vtkSMProxy* camera = view == nullptr ? nullptr : view->getProxy();
  if (camera == nullptr || camera->GetProperty("CameraPosition") == nullptr) return eye;
  vtkSMPropertyHelper(camera, "CameraPosition").Get(eye.data(), 3);
  vtkSMPropertyHelper(camera, "CameraFocalPoint").Get(focus.data(), 3);
  constexpr double far_away = 1e6;
  if (vtkSMPropertyHelper(camera, "CameraParallelProjection").GetAsInt() == 0) return eye;
  for (int axis = 0; axis < 3; ++axis) eye[axis] += far_away * (eye[axis] - focus[axis]);
  return eye;
}

/// Ends the selection, whose outline would hide the colour of the new row.
std::string take_selection(vtkSMVEMSourceProxy& solve) {
  for (pqPipelineSource* source :
       pqApplicationCore::instance()->getServerManagerModel()->findItems<pqPipelineSource*>()) {
    for (int port = 0;
         port < source->getNumberOfOutputPorts() && source->getProxy()->GetSession() == solve.GetSession();
         ++port) {
      std::string shapes = solve.DescribeSelection(source->getSourceProxy(), port, find_eye().data());
      if (shapes.empty()) continue;
      source->getOutputPort(port)->setSelectionInput(nullptr, 0);
      source->renderAllViews();
      return shapes;
    }
  }
  return "";
}

QStringList selection_names(vtkSMProxy* solve) {
  const vtkSMPropertyHelper selections(solve, "Selections");
  QStringList names;
  for (unsigned int i = 0; i < selections.GetNumberOfElements(); i += 2)
    names.append(QString::fromUtf8(selections.GetAsString(i)));
  return names;
}

QString as_group(const QString& name) { return QString("group(\"%1\")").arg(name); }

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
  auto* buttons = new QHBoxLayout;
  layout->addLayout(buttons);
  const auto add_button = [&](const QString& text, const auto& action) {
    auto* button = new QPushButton(text, this);
    button->setObjectName(QString(text).remove(' '));
    connect(button, &QPushButton::clicked, this, action);
    buttons->addWidget(button);
  };
  add_button("Add Row", [this] { this->addRow(""); });
  if (form_.places == "faces") add_button("Add Selected Faces", [this] { this->addSelectedFaces(); });
  buttons->addStretch();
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

void pqVEMTableWidget::addRow(const QString& where) {
  QStringList row{where};
  while (row.size() < form_.labels.size()) row.append("");
  rows_.append(row);
  this->rebuild();
  Q_EMIT this->entriesChanged();
}

void pqVEMTableWidget::addSelectedFaces() {
  const std::string shapes = take_selection(*vtkSMVEMSourceProxy::SafeDownCast(this->proxy()));
  if (shapes.empty()) {
    advice_->setText("No face of the input is selected. In the view, press S and drag over some.");
    return advice_->show();
  }
  const QStringList taken = selection_names(this->proxy());
  QString name;
  for (int number = 1; name.isEmpty() || taken.contains(name); ++number)
    name = QString("Selection %1").arg(number);
  {
    SM_SCOPED_TRACE(PropertiesModified).arg("proxy", this->proxy());
    auto* selections = vtkSMStringVectorProperty::SafeDownCast(this->proxy()->GetProperty("Selections"));
    std::vector<std::string> pairs = selections->GetElements();
    pairs.insert(pairs.end(), {name.toStdString(), shapes});
    selections->SetElements(pairs);
  }
  this->addRow(as_group(name));
}

void pqVEMTableWidget::moveRow(int row, int step) {
  const QStringList moved = rows_.takeAt(row);
  if (step != 0) rows_.insert(row + step, moved);
  this->rebuild();
  Q_EMIT this->entriesChanged();
  Q_EMIT this->changeFinished();
}

void pqVEMTableWidget::rebuild() {
  advice_->hide();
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
      rows_[row][column] = text;
      Q_EMIT this->entriesChanged();
    };
    listener.finished = [this] { Q_EMIT this->changeFinished(); };
    listener.moved = [this, row](int step) { this->moveRow(row, step); };
    editors_->addWidget(
        new pqVEMRowEditor(form_, rows_[row], row, static_cast<int>(rows_.size()), listener, this));
  }
}
