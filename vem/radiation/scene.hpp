#pragma once

#include <array>
#include <vector>
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// A small flat triangle or segment of the outer surface.
struct Shard {
  [[nodiscard]] Vec3 centre(int dimension) const {
    return dimension == 3 ? (corners[0] + corners[1] + corners[2]) / 3 : 0.5 * (corners[0] + corners[1]);
  }

  std::array<Vec3, 3> corners;
  Vec3 normal;
  /// That of the true surface, which may be curved or revolved.
  double area = 0;
  /// The row by which it radiates, or none if it only casts a shadow.
  Index row = none;
  bool operator==(const Shard&) const = default;
};

/// The outer surface of the whole model.
struct Scene {
  /// A 2D model is endlessly deep, unless it is revolved about the y axis.
  enum class Kind { solid, extruded, revolved };

  [[nodiscard]] int dimension() const { return kind == Kind::solid ? 3 : 2; }

  Kind kind = Kind::solid;
  /// The unit normal of a 2D model's plane.
  Vec3 depth{0, 0, 1};
  std::vector<Shard> shards;
  bool operator==(const Scene&) const = default;
};

}  // namespace vem
