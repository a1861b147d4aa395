#ifndef pqVEMAbort_h
#define pqVEMAbort_h

#include <QElapsedTimer>
#include <QObject>
#include <QSet>

#include "pqVEMHeldCalls.h"

class pqPipelineSource;
class vtkObject;

/// Makes the Abort button and the Escape key stop our filters on the built-in server. ParaView never enables
/// that button, and handles no events while a filter runs.
class pqVEMAbort : public QObject {
 public:
  explicit pqVEMAbort(QObject* parent = nullptr) : QObject(parent) {}

  void startup();
  void shutdown() {}

 protected:
  /// Lets nothing through that could change or update the pipeline in the middle of a run.
  bool eventFilter(QObject* receiver, QEvent* event) override;

 private:
  void watch(pqPipelineSource* source);
  void onAlgorithmEvent(vtkObject* caller, unsigned long event, void* data);
  void handleEvents();
  void finishAborting();

  QElapsedTimer clock_;
  /// Holds until the whole update has ended, which may be many runs.
  bool is_aborting_ = false;
  bool is_handling_events_ = false;
  QSet<vtkObject*> aborted_;
  pqVEMHeldCalls held_calls_;
};

#endif
