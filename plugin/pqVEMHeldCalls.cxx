#include "pqVEMHeldCalls.h"

#include <QCoreApplication>
#include <cstring>
#include <new>
#include <utility>

namespace {

/// Qt deletes a posted event once it is filtered, and has no way to copy a call. So this takes the place of
/// the event's base for that moment, and is deleted in its stead without freeing the memory.
class StandIn : public QEvent {
 public:
  StandIn() : QEvent(QEvent::None) {}
  static void operator delete(void* /*memory*/) {}
};
static_assert(sizeof(StandIn) == sizeof(QEvent));

}  // namespace

void pqVEMHeldCalls::hold(QObject* receiver, QEvent* event) {
  Call& call = calls_.emplace_back(Call{receiver, event, {}});
  std::memcpy(call.head.data(), call.event, call.head.size());
  ::new (call.event) StandIn;
}

void pqVEMHeldCalls::putBack() {
  for (const Call& call : std::exchange(calls_, {})) {
    std::memcpy(call.event, call.head.data(), call.head.size());
    QEvent* event = std::launder(static_cast<QEvent*>(call.event));
    if (call.receiver.isNull()) {
      delete event;
    } else {
      QCoreApplication::postEvent(call.receiver, event);
    }
  }
}
