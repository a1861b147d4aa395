#include "vem/base/memory.hpp"

#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <memory>

#include "vem/base/error.hpp"

namespace vem {
namespace {

constexpr double kibibyte = 1024;

/// The number after `label` in a file, or its first word if the label is empty.
double read_number(const std::filesystem::path& path, std::string_view label, double otherwise) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  double value = 0;
  return file >> value ? value : otherwise;
}

double control_group_room() {
  const std::filesystem::path root = "/sys/fs/cgroup";
  double room = read_number(root / "memory/memory.limit_in_bytes", "", HUGE_VAL) -
                read_number(root / "memory/memory.stat", "total_rss", 0);
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(4);; group = group.parent_path()) {
      room = std::min(room, read_number(root / group / "memory.max", "", HUGE_VAL) -
                                read_number(root / group / "memory.stat", "anon", 0));
      if (!group.has_relative_path()) break;
    }
  }
  return room;
}

}  // namespace

double available_memory() {
  double room =
      std::min(kibibyte * read_number("/proc/meminfo", "MemAvailable:", HUGE_VAL), control_group_room());
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    room = std::min(room, static_cast<double>(limit.rlim_cur) -
                              kibibyte * read_number("/proc/self/status", "VmSize:", 0));
  }
  return std::max(room, 0.0);
}

bool memory_is_plentiful() {
  return available_memory() > kibibyte * read_number("/proc/self/status", "VmRSS:", 0);
}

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
