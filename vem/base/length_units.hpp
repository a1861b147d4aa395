#pragma once

#include <array>
#include <cmath>
#include <string_view>

namespace vem {

struct LengthUnit {
  std::string_view name;
  double metres;
};

/// In the order of VEMSolve's choices.
inline constexpr std::array<LengthUnit, 6> length_units{
    {{"m", 1}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}, {"in", 0.0254}, {"ft", 0.3048}}};

/// Null if there is none of that name.
inline const LengthUnit* length_unit_named(std::string_view name) {
  for (const LengthUnit& unit : length_units) {
    if (unit.name == name) return &unit;
  }
  return nullptr;
}

/// Null if there is none of that length.
inline const LengthUnit* length_unit_of(double metres) {
  for (const LengthUnit& unit : length_units) {
    if (std::abs(metres / unit.metres - 1) < 1e-4) return &unit;
  }
  return nullptr;
}

}  // namespace vem
