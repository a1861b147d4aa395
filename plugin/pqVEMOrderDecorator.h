#ifndef pqVEMOrderDecorator_h
#define pqVEMOrderDecorator_h

#include <pqPropertyWidgetDecorator.h>

/// Lists the arrays to tick in the order of their domain, where ParaView would sort them by name.
class pqVEMOrderDecorator : public pqPropertyWidgetDecorator {
 public:
  pqVEMOrderDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget);
};

#endif
