#pragma once

#include <random>

namespace vem {

/// Numbers that are the same for a seed with every standard library, which <random>'s distributions are not.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * 0x1p-53 * static_cast<double>(engine_() >> 11);
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace vem
