#pragma once

#include <filesystem>

// What Linux lets this process have. Each is infinite where there is no limit, and `root` is the folder that
// holds proc and sys.
namespace vem {

/// The bytes left to the machine and to each control group round this process, whichever is least. Other
/// processes draw on them too.
double shared_memory_room(const std::filesystem::path& root = "/");

/// The bytes left under `ulimit -v`, which holds for each process apart.
double own_memory_room();

double resident_memory();

/// How many cores' worth of time the control groups allow.
double cpu_quota(const std::filesystem::path& root = "/");

}  // namespace vem
