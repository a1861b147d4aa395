#include "vem/base/system_limits.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sstream>
#include <vector>

namespace vem {
namespace {

using std::filesystem::path;

constexpr double kibibyte = 1024;

/// The number after `label` in a file, or its first word if the label is empty.
double read_number(const path& name, std::string_view label, double otherwise) {
  std::ifstream file(name);
  file.imbue(std::locale::classic());
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  double value = 0;
  return file >> value ? value : otherwise;
}

bool list_has(const std::string& list, const std::string& item) {
  return std::string(",").append(list).append(",").find("," + item + ",") != std::string::npos;
}

/// This process's group under a controller of version 1, or in version 2 if `controller` is empty.
path own_group(const path& root, const std::string& controller) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string number, list, group;
       std::getline(file, number, ':') && std::getline(file, list, ':') && std::getline(file, group);) {
    if (list_has(list, controller)) return group;
  }
  return {};
}

/// The folders of that group and of those round it, as far out as is mounted.
std::vector<path> group_folders(const path& root, const std::string& controller) {
  const path group = own_group(root, controller);
  std::vector<path> folders;
  std::ifstream mounts(root / "proc/self/mountinfo");
  for (std::string line; std::getline(mounts, line);) {
    const std::size_t dash = line.find(" - ");
    if (dash == std::string::npos) continue;
    std::string unused;
    std::string top;
    std::string place;
    std::string type;
    std::string options;
    std::istringstream(line) >> unused >> unused >> unused >> top >> place;
    std::istringstream(line.substr(dash)) >> unused >> type >> unused >> options;
    if (controller.empty() ? type != "cgroup2" : type != "cgroup" || !list_has(options, controller)) continue;
    folders.push_back(root / path(place).relative_path());
    // A container mounts its own group as the top.
    for (const path& step : group.lexically_relative(top)) {
      if (step == "." || step == "..") break;
      folders.push_back(folders.back() / step);
    }
  }
  return folders;
}

}  // namespace

double shared_memory_room(const path& root) {
  double room = kibibyte * read_number(root / "proc/meminfo", "MemAvailable:", HUGE_VAL);
  for (const path& folder : group_folders(root, "memory")) {
    // The second takes in the groups above the mount.
    const double limit = std::min(read_number(folder / "memory.limit_in_bytes", "", HUGE_VAL),
                                  read_number(folder / "memory.stat", "hierarchical_memory_limit", HUGE_VAL));
    room = std::min(room, limit - read_number(folder / "memory.stat", "total_rss", 0));
  }
  for (const path& folder : group_folders(root, "")) {
    room = std::min(room, read_number(folder / "memory.max", "", HUGE_VAL) -
                              read_number(folder / "memory.stat", "anon", 0));
  }
  return std::max(room, 0.0);
}

double own_memory_room() {
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return std::max(
      static_cast<double>(limit.rlim_cur) - kibibyte * read_number("/proc/self/status", "VmSize:", 0), 0.0);
}

double resident_memory() { return kibibyte * read_number("/proc/self/status", "VmRSS:", 0); }

double cpu_quota(const path& root) {
  double cores = HUGE_VAL;
  const auto limit_to = [&](double quota, double period) {
    if (quota > 0 && period > 0) cores = std::min(cores, quota / period);
  };
  for (const path& folder : group_folders(root, "cpu"))
    limit_to(read_number(folder / "cpu.cfs_quota_us", "", 0),
             read_number(folder / "cpu.cfs_period_us", "", 0));
  for (const path& folder : group_folders(root, "")) {
    std::ifstream file(folder / "cpu.max");
    file.imbue(std::locale::classic());
    double quota = 0;
    double period = 0;
    if (file >> quota >> period) limit_to(quota, period);
  }
  return cores;
}

}  // namespace vem
