#ifndef pqVEMTableDecorator_h
#define pqVEMTableDecorator_h

#include <pqPropertyWidgetDecorator.h>

/// Names the columns of a table of strings, which ParaView does for numbers only. Each nested
/// <Column label="..." choices="A,B"/> gives one, and with choices it is edited from a list.
class pqVEMTableDecorator : public pqPropertyWidgetDecorator {
 public:
  pqVEMTableDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget);
};

#endif
