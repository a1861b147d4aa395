#include "vem/base/abandonable.hpp"

#include <future>
#include <mutex>
#include <utility>

namespace vem {

void run_abandonable(const Progress& progress, std::function<void()> work) {
  static std::mutex guard;
  // Its destructor makes the process wait before the libraries are unloaded.
  static std::future<void> abandoned;
  const auto exchange_abandoned = [&](std::future<void> other) {
    const std::scoped_lock lock(guard);
    return std::exchange(abandoned, std::move(other));
  };
  std::future<void> running = exchange_abandoned({});
  const auto wait = [&] {
    try {
      while (running.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready)
        progress.report(0);
    } catch (const Aborted&) {
      exchange_abandoned(std::move(running));
      throw;
    }
  };
  if (running.valid()) wait();
  // What the work owns is freed as soon as it ends, not when its future is.
  running = std::async(std::launch::async, [own = std::move(work)]() mutable { std::exchange(own, {})(); });
  wait();
  running.get();
}

}  // namespace vem
