#ifndef pqVEMHeldCalls_h
#define pqVEMHeldCalls_h

#include <QEvent>
#include <QObject>
#include <QPointer>
#include <array>
#include <cstddef>
#include <vector>

/// Lets events be handled without running the queued calls among them, which go back into the queue.
class pqVEMHeldCalls {
 public:
  /// For an event filter that is about to swallow a MetaCall event.
  void hold(QObject* receiver, QEvent* event);
  /// Posts the calls again in their order. Qt must have finished with their events.
  void putBack();

 private:
  struct Call {
    QPointer<QObject> receiver;
    void* event;
    std::array<std::byte, sizeof(QEvent)> head;
  };

  std::vector<Call> calls_;
};

#endif
