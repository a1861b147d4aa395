#ifndef pqVEMFaultMark_h
#define pqVEMFaultMark_h

#include <QString>

class QWidget;
class vtkSMProxy;

/// Colours the field that an error's text names first, in the panel of a proxy, and scrolls to it. An edit,
/// or an empty text takes the colour away.
void pqVEMMarkFault(QWidget& panel, vtkSMProxy& proxy, const QString& error);

#endif
