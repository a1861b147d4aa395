#pragma once

#include <array>
#include <charconv>
#include <string>

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// One line for each point, in the fewest digits that read back exactly.
inline void append_points(std::span<const Vec3> points, std::string& text) {
  std::array<char, 32> digits{};
  for (const Vec3& point : points) {
    for (int axis = 0; axis < 3; ++axis) {
      text.append(digits.data(),
                  std::to_chars(digits.data(), digits.data() + digits.size(), point[axis]).ptr);
      text += axis == 2 ? '\n' : ' ';
    }
  }
}

/// One line for each list: its length, then its values.
inline void append_lists(const Lists& lists, std::string& text) {
  for (Index i = 0; i < lists.size(); ++i) {
    text += std::to_string(lists[i].size());
    for (const Index value : lists[i]) text += ' ' + std::to_string(value);
    text += '\n';
  }
}

}  // namespace vem
