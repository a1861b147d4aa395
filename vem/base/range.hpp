#pragma once

#include <algorithm>
#include <cmath>

namespace vem {

/// The least and greatest of some numbers, empty at first.
struct Range {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  void add(double value) { add({value, value}); }
  void add(const Range& other) {
    low = std::min(low, other.low);
    high = std::max(high, other.high);
  }
  [[nodiscard]] double width() const { return std::max(high - low, 0.0); }
};

}  // namespace vem
