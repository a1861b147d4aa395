#include "vem/geometry/convex_polyhedron.hpp"

#include <bit>

namespace vem {

void ConvexPolyhedron::reserve(int corners) {
  if (corners <= count(corners_)) return;
  const std::size_t room = 2 * static_cast<std::size_t>(corners);
  corners_.resize(room);
  twins_.resize(3 * room);
  heights_.resize(room);
  removed_.resize(room);
}

void ConvexPolyhedron::reset(const Box& box) {
  size_ = 8;
  reserve(size_);
  // Neighbouring corners are mirror images, so they list their edges in opposite orders.
  const auto edge = [](int corner, int axis) {
    return 3 * corner + (std::popcount(static_cast<unsigned>(corner)) % 2 == 0 ? axis : 2 - axis);
  };
  for (int corner = 0; corner < size_; ++corner) {
    for (int axis = 0; axis < 3; ++axis) {
      corners_[corner][axis] = (corner >> axis & 1) != 0 ? box.high[axis] : box.low[axis];
      twins_[edge(corner, axis)] = edge(corner ^ 1 << axis, axis);
    }
  }
}

void ConvexPolyhedron::clip(const HalfSpace& half_space, double tolerance) {
  // Copies, which the compiler knows that the stores below leave alone.
  const HalfSpace side = half_space;
  const int old_size = size_;
  int removals = 0;
  for (int corner = 0; corner < old_size; ++corner) {
    const double height = heights_[corner] = side.height(corners_[corner]);
    removed_[removals] = corner;
    removals += height > tolerance ? 1 : 0;
  }
  if (removals == 0) return;
  if (removals == size_) {
    size_ = 0;
    return;
  }
  reserve(size_ + 3 * removals);
  for (int i = 0; i < removals; ++i) {
    const int out = removed_[i];
    for (int edge = 3 * out; edge < 3 * out + 3; ++edge) {
      const int in = twins_[edge] / 3;
      if (heights_[in] > tolerance) continue;
      const double fraction = std::max(0.0, heights_[in] / (heights_[in] - heights_[out]));
      corners_[size_] = corners_[in] + fraction * (corners_[out] - corners_[in]);
      link(3 * size_++, twins_[edge]);
    }
  }
  // Each new corner is joined to the next one round the face that was cut.
  for (int corner = old_size; corner < size_; ++corner) {
    int edge = next(3 * corner);
    while (twins_[edge] < 3 * old_size) edge = next(edge);
    link(twins_[edge] + 1, 3 * corner + 2);
  }
  for (int i = removals - 1; i >= 0; --i) {
    const int hole = removed_[i];
    if (hole == --size_) continue;
    corners_[hole] = corners_[size_];
    for (int slot = 0; slot < 3; ++slot) link(3 * hole + slot, twins_[3 * size_ + slot]);
  }
}

Vec3 ConvexPolyhedron::middle() const {
  Vec3 sum;
  for (const Vec3& corner : corners()) sum += corner;
  return sum / size_;
}

double ConvexPolyhedron::volume() {
  double sum = 0;
  for_each_triangle(
      [&](const Vec3& a, const Vec3& b, const Vec3& c) { sum += dot(a - corners_[0], cross(b - a, c - a)); });
  return sum / 6;
}

}  // namespace vem
