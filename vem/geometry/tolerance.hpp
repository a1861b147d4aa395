#pragma once

#include <algorithm>

namespace vem {

/// The distance below which two things coincide, in a cell or face of the given size whose coordinates are
/// only known to within `precision`.
inline double tolerance(double size, double precision) {
  constexpr double least_fraction = 1e-10;
  // Something as small as the rounding is taken at its word, rather than made to collapse.
  constexpr double greatest_fraction = 2e-2;
  constexpr double roundings = 6;
  return std::min(least_fraction * size + roundings * precision, greatest_fraction * size);
}

}  // namespace vem
