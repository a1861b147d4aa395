#include "vem/base/waiting.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdlib>
#include <exception>
#include <thread>
#include <utility>

#include "vem/base/stopwatch.hpp"

namespace vem {
namespace {

thread_local bool has_left_foreign_meetings = false;

/// Open MPI's loop of progress, which other MPIs lack.
struct ProgressLoop {
  using Hook = int (*)(int (*)());

  bool (*exchange_yield)(bool) = reinterpret_cast<bool (*)(bool)>(dlsym(RTLD_DEFAULT,
                                                                        "opal_progress_set_yield_when_idle"));
  Hook add = reinterpret_cast<Hook>(dlsym(RTLD_DEFAULT, "opal_progress_register"));
  Hook remove = reinterpret_cast<Hook>(dlsym(RTLD_DEFAULT, "opal_progress_unregister"));
};

const ProgressLoop& progress_loop() {
  static const ProgressLoop loop;
  return loop;
}

/// Runs in each turn of that loop. Many turns with no work between them are a wait.
int nap_if_waiting() {
  constexpr double seconds_of_work = 2e-5;
  constexpr int turns_awake = 32;
  thread_local Stopwatch since_last_turn;
  thread_local int turns = 0;
  turns = since_last_turn.seconds() > seconds_of_work ? 0 : turns + 1;
  if (turns == turns_awake) {
    std::this_thread::sleep_for(std::chrono::microseconds(20));
    turns = 0;
  }
  since_last_turn = {};
  return 0;
}

}  // namespace

void sleep_until(const std::function<bool()>& is_done) {
  // Ranks in step meet sooner than the shortest sleep ends. Later naps add an eighth to the wait at most.
  constexpr double seconds_awake = 1e-4;
  constexpr double longest_nap = 2e-3;
  for (const Stopwatch clock; !is_done();) {
    if (const double waited = clock.seconds(); waited > seconds_awake)
      std::this_thread::sleep_for(std::chrono::duration<double>(std::min(waited / 8, longest_nap)));
  }
}

NapsInMpi::NapsInMpi() {
  const ProgressLoop& loop = progress_loop();
  did_yield_ = loop.exchange_yield != nullptr && loop.add != nullptr && loop.remove != nullptr &&
               loop.exchange_yield(false);
  if (did_yield_) loop.add(nap_if_waiting);
}

NapsInMpi::~NapsInMpi() {
  if (!did_yield_) return;
  progress_loop().remove(nap_if_waiting);
  progress_loop().exchange_yield(true);
}

ForeignMeetings::ForeignMeetings() : exceptions_(std::uncaught_exceptions()) {}

ForeignMeetings::~ForeignMeetings() { has_left_foreign_meetings |= std::uncaught_exceptions() > exceptions_; }

double ForeignMeetings::take_patience() {
  if (!std::exchange(has_left_foreign_meetings, false)) return HUGE_VAL;
  constexpr double usual_seconds = 300;
  const char* setting = std::getenv("PARAVEM_FAILURE_WAIT");
  const long seconds = setting == nullptr ? 0 : std::strtol(setting, nullptr, 10);
  return seconds > 0 ? static_cast<double>(seconds) : usual_seconds;
}

}  // namespace vem
