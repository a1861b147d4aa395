#ifndef pqVEMDisplays_h
#define pqVEMDisplays_h

#include <QObject>

/// Shows the output Boundary in place of Solution while Preview Only is on, the input after a failure, and
/// the legend of a result that follows one.
class pqVEMDisplays : public QObject {
 public:
  explicit pqVEMDisplays(QObject* parent = nullptr) : QObject(parent) {}

  void startup();
  void shutdown() {}
};

#endif
