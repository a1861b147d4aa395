#include "vem/base/twin_names.hpp"

#include <algorithm>
#include <array>

namespace vem {

void add_twin_names(std::span<const int> dimensions, std::span<std::set<std::string>> names) {
  if (dimensions.empty()) return;
  const int highest = *std::max_element(dimensions.begin(), dimensions.end());
  // Those of the volumes, and of the surfaces.
  std::array<std::set<std::string>, 2> known;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (dimensions[i] >= highest - 1) known[highest - dimensions[i]].insert(names[i].begin(), names[i].end());
  }
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const std::string& name : std::set(names[i])) {
      if (dimensions[i] >= highest - 1 && known[0].contains(name) && known[1].contains(name))
        names[i].insert(dimensions[i] == highest ? name + " (volume)" : name_of_surface(name));
    }
  }
}

}  // namespace vem
