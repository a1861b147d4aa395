#pragma once

#include <array>
#include <cmath>
#include "vem/geometry/vec3.hpp"

namespace vem {

/// A rotation about the origin, and then a shift.
struct Motion {
  /// By an angle about a unit axis, anticlockwise.
  static Motion rotation(const Vec3& axis, double angle) {
    Motion motion;
    for (Vec3& row : motion.rows)
      row = std::cos(angle) * row - std::sin(angle) * cross(axis, row) +
            (1 - std::cos(angle)) * dot(axis, row) * axis;
    return motion;
  }

  [[nodiscard]] Vec3 turned(const Vec3& vector) const {
    return {dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)};
  }
  [[nodiscard]] Vec3 operator()(const Vec3& point) const { return turned(point) + shift; }
  [[nodiscard]] Motion inverse() const {
    Motion back;
    for (int i = 0; i < 3; ++i) back.rows[i] = {rows[0][i], rows[1][i], rows[2][i]};
    back.shift = -back.turned(shift);
    return back;
  }

  Vec3 shift;
  std::array<Vec3, 3> rows{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
};

}  // namespace vem
