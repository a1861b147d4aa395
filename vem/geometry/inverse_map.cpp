#include "vem/geometry/inverse_map.hpp"

#include <algorithm>

namespace vem {

std::optional<Vec3> find_shares(const CurvedSimplex& corners,
                                const std::function<Vec3(const Vec3& shares)>& map, const Vec3& place) {
  constexpr int most_steps = 12;
  constexpr double nudge = 1e-6;
  const auto depth_of = [](const Vec3& at) { return std::min({at.x, at.y, at.z, 1 - at.x - at.y - at.z}); };
  Vec3 shares = corners.shares_of(place);
  for (int step = 0; step < most_steps && depth_of(shares) > -1; ++step) {
    CurvedSimplex tangent{corners.dimension, {map(shares)}};
    if (norm(corners.shares_of(place) - corners.shares_of(tangent.corners[0])) < 1e-10)
      return depth_of(shares) > -1e-6 ? std::optional(shares) : std::nullopt;
    for (int axis = 0; axis < corners.dimension; ++axis) {
      Vec3 beside = shares;
      beside[axis] += nudge;
      tangent.corners[axis + 1] = tangent.corners[0] + (map(beside) - tangent.corners[0]) / nudge;
    }
    shares += tangent.shares_of(place);
  }
  return {};
}

}  // namespace vem
