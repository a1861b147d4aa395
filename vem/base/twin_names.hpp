#pragma once

#include <set>
#include <span>
#include <string>

namespace vem {

// A file may give one name to a volume and to a surface. Each then has a second name too, which tells them
// apart.

inline std::string name_of_surface(const std::string& name) { return name + " (surface)"; }

/// Takes the dimension and the names of each of some sets of cells, and adds the second names.
void add_twin_names(std::span<const int> dimensions, std::span<std::set<std::string>> names);

}  // namespace vem
