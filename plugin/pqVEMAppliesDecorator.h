#ifndef pqVEMAppliesDecorator_h
#define pqVEMAppliesDecorator_h

#include <pqPropertyWidgetDecorator.h>

/// Hides the control of property="..." in VEM Solve's panel while it would have no effect.
class pqVEMAppliesDecorator : public pqPropertyWidgetDecorator {
 public:
  pqVEMAppliesDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget);

  [[nodiscard]] bool canShowWidget(bool /*show_advanced*/) const override { return applies_; }

 private:
  bool applies_ = true;
};

#endif
