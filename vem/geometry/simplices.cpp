#include "vem/geometry/simplices.hpp"

#include <numbers>
#include <optional>

#include "vem/base/range.hpp"
#include "vem/geometry/convex_polyhedron.hpp"
#include "vem/geometry/kernel.hpp"
#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

// Simplices below this share of their cell are rounding left by coplanar faces.
constexpr double negligible_share = 1e-13;
// From this many triangles on, a surface is worth some care for speed.
constexpr Index many_facets = 64;

/// A closed surface, in coordinates relative to one of its vertices.
class Solid {
 public:
  Solid(std::span<const Vec3> points, std::span<const Triangle> surface, double tolerance,
        std::vector<Simplex>& simplices)
      : points_(points),
        surface_(surface),
        origin_(points[surface[0][0]]),
        tolerance_(tolerance),
        simplices_(simplices) {
    for (const Triangle& triangle : surface_) volume_ += cone_volume({}, corners(triangle));
  }

  void tile() {
    if (fan({})) return;
    Box box;
    thread_local std::vector<HalfSpace> sides;
    sides.clear();
    for (const Triangle& triangle : surface_) {
      const auto [a, b, c] = corners(triangle);
      for (const Vec3& corner : {a, b, c}) box.add(corner);
      sides.push_back(HalfSpace::through(a, normalized(cross(b - a, c - a))));
    }
    const Kernel kernel = polyhedron_kernel(box, sides, tolerance_);
    if (kernel.measure > 0 && fan(kernel.inner_point)) return;

    std::vector<Fragment> fragments;
    for (Index i = 0; i < count(surface_); ++i) {
      const Corners triangle = corners(surface_[i]);
      fragments.push_back({sides[i], {triangle.begin(), triangle.end()}});
    }
    ConvexPolyhedron room;
    room.reset(box);
    partition(std::move(room), fragments);
  }

 private:
  using Corners = std::array<Vec3, 3>;
  struct Fragment {
    HalfSpace side;
    std::vector<Vec3> corners;
  };

  [[nodiscard]] Corners corners(const Triangle& triangle) const {
    return {points_[triangle[0]] - origin_, points_[triangle[1]] - origin_, points_[triangle[2]] - origin_};
  }
  static double cone_volume(const Vec3& apex, const Corners& base) {
    return dot(base[0] - apex, cross(base[1] - base[0], base[2] - base[0])) / 6;
  }
  void add_cone(const Vec3& apex, const Corners& base) {
    const double volume = cone_volume(apex, base);
    if (volume <= negligible_share * volume_) return;
    simplices_.push_back({{origin_ + apex, origin_ + base[0], origin_ + base[1], origin_ + base[2]}, volume});
  }

  /// Joins every face to the apex, if that sees them all.
  bool fan(const Vec3& apex) {
    for (const Triangle& triangle : surface_) {
      if (cone_volume(apex, corners(triangle)) < -negligible_share * volume_) return false;
    }
    for (const Triangle& triangle : surface_) add_cone(apex, corners(triangle));
    return true;
  }

  /// By the solid angle under which the surface is seen (van Oosterom and Strackee).
  [[nodiscard]] bool contains(const Vec3& point) const {
    double half_angle = 0;
    for (const Triangle& triangle : surface_) {
      Corners ray = corners(triangle);
      for (Vec3& direction : ray) direction = normalized(direction - point);
      half_angle += std::atan2(dot(ray[0], cross(ray[1], ray[2])),
                               1 + dot(ray[0], ray[1]) + dot(ray[1], ray[2]) + dot(ray[2], ray[0]));
    }
    return half_angle > std::numbers::pi;
  }

  /// The planes of a curved wall's facets all cross one another, so a room with many is first halved.
  [[nodiscard]] std::optional<HalfSpace> halving_plane(const std::vector<Fragment>& fragments) const {
    if (count(surface_) < many_facets || fragments.size() <= 8) return {};
    std::optional<HalfSpace> best;
    std::size_t fewest = 3 * fragments.size() / 4;
    for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
      std::vector<Range> spans(fragments.size());
      std::vector<double> middles;
      for (const Fragment& fragment : fragments) {
        Range& span = spans[middles.size()];
        for (const Vec3& corner : fragment.corners) span.add(dot(corner, axis));
        middles.push_back((span.low + span.high) / 2);
      }
      std::nth_element(middles.begin(), middles.begin() + count(middles) / 2, middles.end());
      const double height = middles[middles.size() / 2];
      std::array<std::size_t, 2> parts{};
      for (const Range& span : spans) {
        parts[0] += span.low < height + tolerance_ ? 1 : 0;
        parts[1] += span.high > height - tolerance_ ? 1 : 0;
      }
      if (std::max(parts[0], parts[1]) < fewest) best = HalfSpace{axis, height};
      fewest = std::min(fewest, std::max(parts[0], parts[1]));
    }
    return best;
  }

  /// Splits a convex room along the faces that pass through it, until each part is wholly in or out. A part
  /// that no face passes through is inside if it lies behind one, where that is known.
  void partition(ConvexPolyhedron room, const std::vector<Fragment>& fragments,
                 std::optional<bool> is_behind = {}) {
    if (room.empty()) return;
    if (fragments.empty()) {
      if (!(is_behind ? *is_behind : contains(room.middle()))) return;
      const Vec3 apex = room.corners()[0];
      room.for_each_triangle([&](const Vec3& a, const Vec3& b, const Vec3& c) { add_cone(apex, {a, b, c}); });
      return;
    }
    const std::optional<HalfSpace> halving = halving_plane(fragments);
    const HalfSpace plane = halving.value_or(fragments[0].side);
    const bool tells = !halving && count(surface_) >= many_facets &&
                       norm(area_vector(fragments[0].corners)) > 1e-8 * std::cbrt(volume_ * volume_);
    for (const bool is_first : {true, false}) {
      const HalfSpace side = is_first ? plane : plane.opposite();
      std::vector<Fragment> inside;
      for (const Fragment& fragment : std::span(fragments).subspan(halving ? 0 : 1)) {
        const auto is_well_inside = [&](const Vec3& corner) { return side.height(corner) < -tolerance_; };
        if (std::none_of(fragment.corners.begin(), fragment.corners.end(), is_well_inside)) continue;
        inside.push_back(fragment);
        clip_polygon(inside.back().corners, side);
      }
      ConvexPolyhedron part = room;
      part.clip(side, 0);
      partition(std::move(part), inside, tells ? std::optional(is_first) : std::nullopt);
    }
  }

  std::span<const Vec3> points_;
  std::span<const Triangle> surface_;
  Vec3 origin_;
  double tolerance_;
  double volume_ = 0;
  std::vector<Simplex>& simplices_;
};

}  // namespace

void tile_polygon(std::span<const Vec3> points, std::span<const Index> loop,
                  std::vector<Simplex>& simplices) {
  if (loop.size() == 2) {
    return simplices.push_back({{points[loop[0]], points[loop[1]]}, norm(points[loop[1]] - points[loop[0]])});
  }
  thread_local std::vector<Triangle> triangles;
  triangles.clear();
  triangulate(points, loop, triangles);
  const double least = negligible_share * norm(area_vector(points, loop));
  for (const Triangle& triangle : triangles) {
    const double area = norm(area_vector(points, triangle));
    if (area > least)
      simplices.push_back({{points[triangle[0]], points[triangle[1]], points[triangle[2]]}, area});
  }
}

void tile_polyhedron(std::span<const Vec3> points, std::span<const Triangle> surface, double tolerance,
                     std::vector<Simplex>& simplices) {
  Solid(points, surface, tolerance, simplices).tile();
}

}  // namespace vem
