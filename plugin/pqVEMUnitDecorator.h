#ifndef pqVEMUnitDecorator_h
#define pqVEMUnitDecorator_h

#include <pqPropertyWidgetDecorator.h>

/// Adds unit="..." to the label in the panel. Python names a property after its label in the XML, so that
/// cannot change.
class pqVEMUnitDecorator : public pqPropertyWidgetDecorator {
 public:
  pqVEMUnitDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget);
};

#endif
