#ifndef pqVEMGuiDefaults_h
#define pqVEMGuiDefaults_h

#include <QObject>

/// Gives a filter that is made from the menu the values in its properties' <GuiDefault value="..."/> hints.
/// Scripts and state files keep the defaults that they were written for.
class pqVEMGuiDefaults : public QObject {
 public:
  explicit pqVEMGuiDefaults(QObject* parent = nullptr) : QObject(parent) {}

  void startup();
  void shutdown() {}
};

#endif
