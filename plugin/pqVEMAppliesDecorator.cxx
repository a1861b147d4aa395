#include "pqVEMAppliesDecorator.h"

#include <pqCoreUtilities.h>
#include <pqPropertyWidget.h>
#include <vtkCommand.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMUncheckedPropertyHelper.h>
#include <QTimer>

namespace {

void for_each_property(vtkSMProxy& proxy, const std::function<void(vtkSMProperty*)>& visit) {
  const auto properties = vtkSmartPointer<vtkSMPropertyIterator>::Take(proxy.NewPropertyIterator());
  for (properties->Begin(); properties->IsAtEnd() == 0; properties->Next()) visit(properties->GetProperty());
}

bool is_in_any_text(vtkSMProxy& solve, const QString& word) {
  bool is_found = false;
  for_each_property(solve, [&](vtkSMProperty* property) {
    auto* texts = vtkSMStringVectorProperty::SafeDownCast(property);
    for (unsigned int i = 0;
         texts != nullptr && texts->GetInformationOnly() == 0 && i < texts->GetNumberOfUncheckedElements();
         ++i)
      is_found |= QLatin1String(texts->GetUncheckedElement(i)).contains(word);
  });
  return is_found;
}

/// A choice that would be refused stays in sight, so that it can be undone.
bool has_effect(vtkSMProxy& solve, const QString& name) {
  const auto entry = [&](const char* property) {
    return vtkSMUncheckedPropertyHelper(&solve, property).GetAsDouble();
  };
  const bool is_first_order = entry("Order") == 1 && entry("Tolerance") == 0;
  if (name.startsWith("Parameter")) return is_in_any_text(solve, "$" + name.right(1));
  if (name == "Space") return !is_first_order;
  if (name == "MassMatrix") return is_first_order || entry("MassMatrix") != 0;
  if (name == "EstimateError") return entry("Tolerance") == 0;
  if (name == "SplitCells") return entry("Tolerance") != 0;
  if (name == "ExactGradient")
    return !QString(vtkSMUncheckedPropertyHelper(&solve, "ExactSolution").GetAsString()).isEmpty();
  if (name == "BoundaryValue")
    return entry("Elsewhere") == 0 ||
           (entry("Elsewhere") == 2 &&
            vtkSMUncheckedPropertyHelper(&solve, "BoundaryConditions").GetNumberOfElements() == 0);
  const vtkSMUncheckedPropertyHelper input(&solve, "Input");
  auto* source = vtkSMSourceProxy::SafeDownCast(input.GetAsProxy());
  if (source == nullptr) return true;
  vtkPVDataInformation* data = source->GetDataInformation(input.GetOutputPort());
  if (name == "InputTime") return entry("InputTime") != 0 || data->GetNumberOfTimeSteps() > 1;
  const double* box = data->GetBounds();
  return entry("Axisymmetric") != 0 || box[5] - box[4] <= 1e-4 * (box[1] - box[0] + box[3] - box[2]);
}

}  // namespace

pqVEMAppliesDecorator::pqVEMAppliesDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget)
    : pqPropertyWidgetDecorator(config, widget) {
  vtkSMProxy* solve = widget->proxy();
  const QString name = config->GetAttributeOrEmpty("property");
  applies_ = has_effect(*solve, name);
  auto* later = new QTimer(this);
  later->setSingleShot(true);
  for_each_property(*solve, [&](vtkSMProperty* property) {
    pqCoreUtilities::connect(property, vtkCommand::UncheckedPropertyModifiedEvent, later, SLOT(start()));
  });
  pqCoreUtilities::connect(solve, vtkCommand::UpdateDataEvent, later, SLOT(start()));
  connect(later, &QTimer::timeout, this, [this, widget, name] {
    if (widget->proxy() == nullptr || has_effect(*widget->proxy(), name) == applies_) return;
    applies_ = !applies_;
    Q_EMIT this->visibilityChanged();
  });
}
