#include "vem/base/metis_guard.hpp"

#include <pthread.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <future>
#include <mutex>

// METIS reports its own errors by raising these signals, for which each call installs a handler that jumps
// back to the call's start. That swallows a signal from outside, or crashes if another thread receives it.
// METIS has no setting against this, so a second thread puts a handler that tells the two apart in its place.

namespace vem {
namespace {

using Action = struct sigaction;
using Handler = void (*)(int);

struct Borrowed {
  int number;
  Action application{};
  std::atomic<Handler> metis = nullptr;
};

std::array<Borrowed, 2> borrowed{{{SIGTERM}, {SIGABRT}}};
pthread_t metis_thread;

void route(int number, siginfo_t* origin, void* context) {
  const Borrowed& signal = borrowed[number == SIGTERM ? 0 : 1];
  const Action& action = signal.application;
  if (origin->si_code == SI_TKILL && origin->si_pid == getpid() &&
      pthread_equal(pthread_self(), metis_thread) != 0) {
    signal.metis.load()(number);
  } else if (action.sa_handler == SIG_DFL) {
    sigaction(number, &action, nullptr);
    raise(number);
  } else if (action.sa_handler != SIG_IGN) {
    if ((action.sa_flags & SA_SIGINFO) != 0) return action.sa_sigaction(number, origin, context);
    action.sa_handler(number);
  }
}

void take_back(Borrowed& signal) {
  Action current{};
  sigaction(signal.number, nullptr, &current);
  if ((current.sa_flags & SA_SIGINFO) != 0 || current.sa_handler == signal.application.sa_handler) return;
  signal.metis = current.sa_handler;
  Action router{};
  router.sa_sigaction = route;
  // The jump out of METIS's handler would leave the signal blocked.
  router.sa_flags = SA_SIGINFO | SA_NODEFER | (signal.application.sa_flags & SA_RESTART);
  sigaction(signal.number, &router, nullptr);
}

class SignalWatch {
 public:
  SignalWatch() {
    metis_thread = pthread_self();
    for (Borrowed& signal : borrowed) sigaction(signal.number, nullptr, &signal.application);
    watcher_ = std::async(std::launch::async, [finished = finished_.get_future()] {
      constexpr std::chrono::microseconds longest_pause(2000);
      for (std::chrono::microseconds pause(20); finished.wait_for(pause) != std::future_status::ready;
           pause = std::min(2 * pause, longest_pause)) {
        for (Borrowed& signal : borrowed) take_back(signal);
      }
    });
  }
  ~SignalWatch() {
    finished_.set_value();
    watcher_.wait();
    // METIS puts the handlers back without their flags, so that they would work only once.
    for (const Borrowed& signal : borrowed) sigaction(signal.number, &signal.application, nullptr);
  }
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;

 private:
  std::promise<void> finished_;
  std::future<void> watcher_;
};

}  // namespace

void with_metis(const std::function<void()>& work) {
  static std::mutex one_at_a_time;
  const std::scoped_lock lock(one_at_a_time);
  const SignalWatch watch;
  work();
}

}  // namespace vem
