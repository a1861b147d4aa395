#pragma once

#include <functional>

#include "vem/geometry/simplices.hpp"

namespace vem {

Vec3 centre_of(const Simplex& simplex, int dimension);

/// Appends the 2, 4 or 8 simplices that halving every edge makes.
void subdivide(const Simplex& simplex, int dimension, std::vector<Simplex>& children);

/// Cuts segments or triangles along the outline of a region that is known only by a test of points. Straight
/// outlines come out exact, and corners and curves to about a ten-thousandth of the area.
class RegionCutter {
 public:
  using Test = std::function<bool(const Vec3&)>;
  enum class Cover { nothing, part, whole };

  RegionCutter(int dimension, Test test) : dimension_(dimension), test_(std::move(test)) {}

  /// Judges by points about `spacing` apart, so that a smaller feature may be missed.
  [[nodiscard]] Cover cover(std::span<const Simplex> simplices, double spacing) const;
  /// Appends the pieces outside the region to sides[0], and those inside to sides[1]. False if the outline is
  /// too ragged to follow, as when the test hangs on rounding.
  bool cut(std::span<const Simplex> simplices, double spacing, std::array<std::vector<Simplex>, 2>& sides);

 private:
  using Corners = std::array<bool, 3>;

  [[nodiscard]] Corners test_corners(const Simplex& simplex) const;
  [[nodiscard]] double crossing(const Vec3& from, const Vec3& to, bool starts_inside) const;
  bool cut_straight(const Simplex& simplex, const Corners& inside, bool must);
  Cover descend(const Simplex& simplex, int searching_levels, int levels);

  int dimension_;
  Test test_;
  std::array<std::vector<Simplex>, 2>* sides_ = nullptr;
  int steps_left_ = 0;
};

}  // namespace vem
