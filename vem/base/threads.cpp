#include "vem/base/threads.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdlib>
#include <future>
#include <limits>
#include <mutex>
#include <utility>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>
#include "vem/base/memory.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/base/system_limits.hpp"

namespace vem {
namespace {

// The workers return this often, because only the calling thread may report progress.
constexpr double seconds_between_reports = 0.2;

std::atomic<int> thread_limit = std::numeric_limits<int>::max();
thread_local bool inside_loop = false;

int available_threads() {
  cpu_set_t cores;
  int threads = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
  threads = static_cast<int>(std::min<double>(threads, std::ceil(cpu_quota())));
  if (const char* setting = std::getenv("VTK_SMP_MAX_THREADS")) {
    const long cap = std::strtol(setting, nullptr, 10);
    if (cap > 0 && cap < threads) threads = static_cast<int>(cap);
  }
  return threads;
}

}  // namespace

int thread_count() {
  static const int available = available_threads();
  return std::min(available, thread_limit.load());
}

ThreadLimit::ThreadLimit(int limit) : previous_(thread_limit) {
  thread_limit = std::clamp(limit, 1, previous_);
}
ThreadLimit::~ThreadLimit() { thread_limit = previous_; }

void with_heartbeat(const Progress& progress, const std::function<void()>& work) {
  std::future<void> outcome = std::async(std::launch::async, work);
  while (outcome.wait_for(std::chrono::duration<double>(seconds_between_reports)) !=
         std::future_status::ready)
    progress.report(0);
  outcome.get();
}

void side_by_side(const std::function<void()>& first, const std::function<void()>& second) {
  if (inside_loop || thread_count() == 1) {
    first();
    return second();
  }
  std::array<std::exception_ptr, 2> failures;
  const auto attempt = [](const std::function<void()>& work, std::exception_ptr& failure) {
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
  };
  tbb::this_task_arena::isolate([&] {
    tbb::task_group group;
    group.run([&] { attempt(second, failures[1]); });
    attempt(first, failures[0]);
    group.wait();
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void parallel_runs(Index size, Index grain, const std::function<void(Index, Index, int)>& body,
                   const Progress& progress) {
  const int threads = inside_loop || size <= grain ? 1 : thread_count();
  std::atomic<std::int64_t> next = 0;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  std::int64_t failed_run = size;

  const auto work = [&](int thread) {
    const bool was_inside = std::exchange(inside_loop, true);
    for (const Stopwatch clock; clock.seconds() < seconds_between_reports;) {
      const std::int64_t begin = next.fetch_add(grain);
      if (begin >= size) break;
      try {
        body(static_cast<Index>(begin), static_cast<Index>(std::min<std::int64_t>(begin + grain, size)),
             thread);
      } catch (...) {
        next = size;
        const std::scoped_lock lock(failure_mutex);
        if (begin < failed_run) {
          failed_run = begin;
          failure = std::current_exception();
        }
      }
    }
    inside_loop = was_inside;
  };

  while (next < size) {
    if (threads == 1) {
      work(0);
    } else {
      // Isolated, so that a thread that waits here takes up no other caller's loop.
      tbb::this_task_arena::isolate([&] {
        tbb::parallel_for(0, static_cast<int>(std::min<std::int64_t>(threads, (size - 1) / grain + 1)), work,
                          tbb::static_partitioner());
      });
    }
    if (failure) std::rethrow_exception(failure);
    progress.report(std::min(1.0, static_cast<double>(next) / size));
  }
}

Lists lists_of_runs(Index size, Index grain, const std::function<void(Index, Index, Lists&, int)>& fill,
                    const Progress& progress) {
  // A wave of runs at a time, whose memory is used again: touching new pages costs more than filling them.
  const Index runs = thread_count() == 1 ? 1 : 4 * thread_count();
  std::vector<Lists> parts(runs);
  Lists result;
  for (Index done = 0; done < size;) {
    const auto wave = static_cast<Index>(std::min<std::int64_t>(size - done, std::int64_t{runs} * grain));
    parallel_runs(wave, grain, [&](Index begin, Index end, int thread) {
      Lists lists = std::move(parts[begin / grain]);
      lists.clear();
      fill(done + begin, done + end, lists, thread);
      parts[begin / grain] = std::move(lists);
    });
    for (Index run = 0; run <= (wave - 1) / grain; ++run) {
      const double share_done = (done + std::min<double>(wave, (run + 1.0) * grain)) / size;
      const auto append = [&](auto& whole, auto part) {
        const std::size_t needed = whole.size() + part.size();
        const double expected = share_done < 1 ? 1.5 * static_cast<double>(needed) / share_done : 0;
        // One long list early on must not claim the memory of millions.
        constexpr double most_growth = 256;
        if (needed > whole.capacity())
          reserve_large(whole, std::max(needed, static_cast<std::size_t>(std::min(
                                                    expected, most_growth * static_cast<double>(needed)))));
        whole.insert(whole.end(), part.begin(), part.end());
      };
      for (std::int64_t& offset : parts[run].offsets) offset += result.offsets.back();
      append(result.offsets, std::span(parts[run].offsets).subspan(1));
      append(result.values, std::span(parts[run].values));
    }
    done += wave;
    progress.report(static_cast<double>(done) / size);
  }
  return result;
}

}  // namespace vem
