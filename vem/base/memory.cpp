#include "vem/base/memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <iomanip>
#include <memory>

#include "vem/base/error.hpp"
#include "vem/base/system_limits.hpp"

namespace vem {

double available_memory() { return std::min(shared_memory_room(), own_memory_room()); }

bool memory_is_plentiful() { return available_memory() > resident_memory(); }

void prefer_huge_pages(void* block, std::size_t bytes) {
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, block, bytes) != nullptr)
    madvise(block, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

void require_memory(double needed, double available, std::string_view work, std::string_view advice) {
  constexpr double gigabyte = 1e9;
  if (needed <= available) return;
  fail(work, " would need about ", std::setprecision(3), needed / gigabyte, " GB of memory, and ",
       available / gigabyte, " GB is available. ", advice);
}

}  // namespace vem
