#ifndef pqVEMSummaryDecorator_h
#define pqVEMSummaryDecorator_h

#include <pqPropertyWidgetDecorator.h>

/// Turns ParaView's multi-line editor into a read-only box that is as tall as its text, with buttons to take
/// the results away. After a failure it marks the field at fault.
class pqVEMSummaryDecorator : public pqPropertyWidgetDecorator {
 public:
  pqVEMSummaryDecorator(vtkPVXMLElement* config, pqPropertyWidget* widget);

 protected:
  /// Keeps the filter's properties within the visible part of the panel, which ParaView's own sections
  /// overflow.
  bool eventFilter(QObject* watched, QEvent* event) override;
};

#endif
