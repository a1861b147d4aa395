#pragma once

#include <algorithm>
#include <limits>

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// A box along the axes, empty at first.
struct Box {
  static constexpr double far = std::numeric_limits<double>::max();
  Vec3 low{far, far, far};
  Vec3 high{-far, -far, -far};

  void add(const Vec3& p) { add(Box{p, p}); }
  void add(const Box& b) {
    low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z)};
    high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z)};
  }
  [[nodiscard]] Box grown(double by) const { return {low - Vec3{by, by, by}, high + Vec3{by, by, by}}; }
  [[nodiscard]] Vec3 centre() const { return 0.5 * (low + high); }
  [[nodiscard]] double diagonal() const { return norm(high - low); }
  [[nodiscard]] bool meets(const Box& b) const {
    return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y &&
           low.z <= b.high.z && b.low.z <= high.z;
  }
};

inline Box bounds(std::span<const Vec3> points, std::span<const Index> vertices) {
  Box box;
  for (const Index vertex : vertices) box.add(points[vertex]);
  return box;
}

}  // namespace vem
