#include "vem/base/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <iomanip>
#include <memory>

#include "vem/base/error.hpp"
#include "vem/base/system_limits.hpp"
#include "vem/base/threads.hpp"

namespace vem {

double available_memory() { return std::min(shared_memory_room(), own_memory_room()); }

bool memory_is_plentiful() { return available_memory() > resident_memory(); }

void prefer_huge_pages(void* block, std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, block, bytes) != nullptr)
    madvise(block, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

void touch_pages(void* block, std::size_t bytes) {
  constexpr std::size_t page = 4096;
  constexpr Index pages_of_a_run = 512;
  if (thread_count() == 1) return;
  parallel_for(static_cast<Index>(bytes / page), pages_of_a_run,
               [&](Index place, int /*thread*/) { static_cast<volatile char*>(block)[place * page] = 0; });
}

void require_memory(double needed, double available, std::string_view work, std::string_view advice) {
  constexpr double gigabyte = 1e9;
  if (needed <= available) return;
  fail(work, " would need about ", std::setprecision(3), needed / gigabyte, " GB of memory, and ",
       available / gigabyte, " GB is available. ", advice);
}

}  // namespace vem
