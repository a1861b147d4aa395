#pragma once

#include "vem/geometry/simplices.hpp"

namespace vem {

/// The diagonals of a polygon that are better left alone. Bit j of entry i stands for corners i < j.
struct Diagonals {
  static constexpr int most_corners = 24;
  /// Used only in place of a much thinner triangle.
  std::array<std::uint32_t, most_corners> contested{};
  std::array<std::uint32_t, most_corners> taken{};
  /// What using one of those costs. A round triangle costs about 4, and a flat or inverted one a million.
  double taken_price = 0;
};

/// Like triangulate, but searches all ways to cut a polygon of up to Diagonals::most_corners for the roundest
/// triangles. So corners that are nearly straight leave no sliver. Returns whether it uses a contested
/// diagonal.
bool best_triangles(std::span<const Vec3> points, std::span<const Index> loop, const Diagonals& diagonals,
                    std::vector<Triangle>& triangles);

}  // namespace vem
