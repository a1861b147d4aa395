#pragma once

#include <map>
#include <numbers>

#include "vem/base/range.hpp"
#include "vem/cut/complex.hpp"

namespace vem::cutting {

/// Facets that turn by less than this stand for a curved surface.
inline constexpr double crease_angle = 35 * std::numbers::pi / 180;

/// The solid between two sides at an edge. In 2D the edge is a vertex, given twice.
struct Wedge {
  Arrow edge;
  std::array<Side, 2> sides;
  double angle;
  /// 1 in 2D.
  double length;

  [[nodiscard]] double excess() const { return angle - std::numbers::pi; }
};

/// What the rules for cutting need to know of a fresh room.
struct RoomShape {
  RoomShape(const Complex& complex, const Room& room);

  [[nodiscard]] Range span_along(const Vec3& direction) const;
  [[nodiscard]] double length() const { return spans[0].width(); }

  std::vector<Vec3> corners;
  std::vector<Wedge> wedges;
  /// The directions of a tight box, the longest first, and what it spans along each.
  std::vector<Vec3> axes;
  std::vector<Range> spans;
  /// Of that box.
  double diagonal = 0;

 private:
  /// A large room is asked about the same few directions by each of its many edges.
  mutable std::map<std::array<double, 3>, Range> known_spans_;
};

/// Alike for planes that differ by rounding or by their sense, but for a rare miss.
using PlaneKey = std::array<std::int64_t, 4>;
PlaneKey key_of_plane(const HalfSpace& plane, const Box& box);

}  // namespace vem::cutting
