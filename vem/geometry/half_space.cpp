#include "vem/geometry/half_space.hpp"

namespace vem {

void clip_polygon(std::vector<Vec3>& corners, const HalfSpace& half_space) {
  if (corners.empty()) return;
  thread_local std::vector<Vec3> kept;
  kept.clear();
  Vec3 from = corners.back();
  double from_height = half_space.height(from);
  for (const Vec3& to : corners) {
    const double height = half_space.height(to);
    if ((from_height > 0) != (height > 0))
      kept.push_back(from + from_height / (from_height - height) * (to - from));
    if (height <= 0) kept.push_back(to);
    from = to;
    from_height = height;
  }
  corners.swap(kept);
}

Vec3 area_vector(const std::vector<Vec3>& corners) {
  Vec3 sum;
  for (std::size_t i = 2; i < corners.size(); ++i)
    sum += cross(corners[i - 1] - corners[0], corners[i] - corners[0]);
  return 0.5 * sum;
}

}  // namespace vem
