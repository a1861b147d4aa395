#pragma once

#include <functional>
#include <vector>

#include "vem/base/lists.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/progress.hpp"

namespace vem {

/// Items to a run, for bodies that take tens of nanoseconds and for bodies that take microseconds.
inline constexpr Index light_grain = 8192;
inline constexpr Index heavy_grain = 128;

/// The cores this process may use, capped by VTK_SMP_MAX_THREADS and by any ThreadLimit.
int thread_count();

/// Caps thread_count() while it lives.
class ThreadLimit {
 public:
  explicit ThreadLimit(int limit);
  ~ThreadLimit();
  ThreadLimit(const ThreadLimit&) = delete;
  ThreadLimit& operator=(const ThreadLimit&) = delete;

 private:
  int previous_;
};

/// Calls body(begin, end, thread) on runs of at most `grain` items that cover [0, size), on TBB's
/// threads. A single run stays on the calling thread, as do nested loops. If bodies throw, the exception of
/// the lowest run is rethrown here, so that messages do not depend on timing.
void parallel_runs(Index size, Index grain, const std::function<void(Index, Index, int)>& body,
                   const Progress& progress = {});

/// Calls body(item, thread) for each item; thread < thread_count().
template <class Body>
void parallel_for(Index size, Index grain, const Body& body, const Progress& progress = {}) {
  const auto run = [&](Index begin, Index end, int thread) {
    for (Index item = begin; item < end; ++item) body(item, thread);
  };
  parallel_runs(size, grain, run, progress);
}

/// The sum of term(item), in an order that does not depend on the threads.
template <class Term>
double parallel_sum(Index size, const Term& term) {
  std::vector<double> sums(size / light_grain + 1, 0);
  parallel_runs(size, light_grain, [&](Index begin, Index end, int /*thread*/) {
    double sum = 0;
    for (Index item = begin; item < end; ++item) sum += term(item);
    sums[begin / light_grain] = sum;
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

/// Runs the first on this thread and meanwhile, if another is free, the second. Each fills the time in which
/// the other cannot use all threads. Neither may wait for other ranks. If both throw, the first counts.
void side_by_side(const std::function<void()>& first, const std::function<void()>& second);

/// Runs a library call that reports nothing, and meanwhile keeps reporting from this thread. An abort takes
/// effect when the call returns.
void with_heartbeat(const Progress& progress, const std::function<void()>& work);

/// Builds lists side by side: fill(begin, end, lists, thread) appends any number of them for a run of items,
/// and the result has them in order.
Lists lists_of_runs(Index size, Index grain, const std::function<void(Index, Index, Lists&, int)>& fill,
                    const Progress& progress);

/// The same with fill(item, lists, thread).
template <class Fill>
Lists parallel_lists(Index size, Index grain, const Fill& fill, const Progress& progress = {}) {
  const auto run = [&](Index begin, Index end, Lists& lists, int thread) {
    for (Index item = begin; item < end; ++item) fill(item, lists, thread);
  };
  return lists_of_runs(size, grain, run, progress);
}

/// Room for lists whose sizes are size_of(list), for the caller to fill.
template <class Size>
Lists lists_of_sizes(Index lists, const Size& size_of) {
  Lists result;
  assign_large(result.offsets, lists + 1);
  parallel_for(lists, light_grain,
               [&](Index list, int /*thread*/) { result.offsets[list + 1] = size_of(list); });
  std::partial_sum(result.offsets.begin(), result.offsets.end(), result.offsets.begin());
  assign_large(result.values, result.offsets.back());
  return result;
}

/// Scratch space for each thread of a loop, on cache lines of its own.
template <class T>
class PerThread {
 public:
  template <class... Arguments>
  explicit PerThread(const Arguments&... arguments) {
    for (int thread = 0; thread < thread_count(); ++thread)
      slots_.push_back(std::make_unique<Slot>(arguments...));
  }
  T& operator[](int thread) { return slots_[thread]->value; }
  [[nodiscard]] int size() const { return count(slots_); }

 private:
  struct alignas(64) Slot {
    template <class... Arguments>
    explicit Slot(const Arguments&... arguments) : value(arguments...) {}
    T value;
  };
  std::vector<std::unique_ptr<Slot>> slots_;
};

}  // namespace vem
