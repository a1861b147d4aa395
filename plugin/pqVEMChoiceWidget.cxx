#include "pqVEMChoiceWidget.h"

#include <vtkSMEnumerationDomain.h>
#include <vtkSMProperty.h>

#include <QComboBox>
#include <QHBoxLayout>
#include <QMap>

pqVEMChoiceWidget::pqVEMChoiceWidget(vtkSMProxy* proxy, vtkSMProperty* property, QWidget* parent)
    : pqPropertyWidget(proxy, parent), list_(new QComboBox(this)) {
  list_->setObjectName("ComboBox");
  auto* layout = new QHBoxLayout(this);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->addWidget(list_);
  QMap<int, QStringList> names;
  auto* domain = property->FindDomain<vtkSMEnumerationDomain>();
  for (unsigned int i = 0; i < domain->GetNumberOfEntries(); ++i)
    names[domain->GetEntryValue(i)].append(domain->GetEntryText(i));
  for (const QStringList& own : names)
    list_->addItem(own.size() == 1 ? own.first() : QString("%1 (%2)").arg(own.last(), own.first()),
                   own.first());
  connect(list_, qOverload<int>(&QComboBox::currentIndexChanged), this, &pqVEMChoiceWidget::choiceChanged);
  this->addPropertyLink(this, "choice", SIGNAL(choiceChanged()), property);
}

QString pqVEMChoiceWidget::choice() const { return list_->currentData().toString(); }

void pqVEMChoiceWidget::setChoice(const QString& name) { list_->setCurrentIndex(list_->findData(name)); }
