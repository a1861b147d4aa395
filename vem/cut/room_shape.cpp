#include "vem/cut/room_shape.hpp"

#include <algorithm>

#include "vem/cut/facets.hpp"
#include "vem/cut/shells.hpp"
#include "vem/geometry/principal_axes.hpp"

namespace vem::cutting {
namespace {

std::vector<Wedge> wedges_of(const Complex& complex, const Room& room) {
  std::vector<Wedge> wedges;
  const auto add = [&](const Arrow& edge, Side a, Side b, const Vec3& along) {
    const double angle = wedge_angle(along, complex.outward(a), complex.outward(b));
    // The tip of a crack may come out as no angle at all.
    wedges.push_back({edge, {a, b}, angle < 1e-5 ? 2 * std::numbers::pi : angle, norm(along)});
  };
  if (complex.dimension == 3) {
    const HalfEdges edges(complex, room.sides);
    for (const auto& [arrow, place, next, twin] : edges.entries) {
      if (arrow.from > arrow.to || twin == none) continue;
      add(arrow, room.sides[place], room.sides[edges.entries[twin].place],
          complex.points[arrow.to] - complex.points[arrow.from]);
    }
    return wedges;
  }
  const std::vector<Arrow> arrows = complex.arrows_of_sides(room.sides);
  std::vector<std::pair<Index, Index>> leaving;
  for (Index i = 0; i < count(arrows); ++i) leaving.emplace_back(arrows[i].from, i);
  std::sort(leaving.begin(), leaving.end());
  for (Index i = 0; i < count(arrows); ++i) {
    const Index vertex = arrows[i].to;
    const std::size_t first = wedges.size();
    for (auto exit = std::lower_bound(leaving.begin(), leaving.end(), std::pair{vertex, none});
         exit != leaving.end() && exit->first == vertex; ++exit) {
      add({vertex, vertex}, room.sides[i], room.sides[exit->second], room.up);
      if (wedges.back().angle < wedges[first].angle) wedges[first] = wedges.back();
      wedges.resize(first + 1);
    }
  }
  return wedges;
}

/// From the largest side, and the largest that stands across it.
std::array<Vec3, 3> axes_of_walls(const Complex& complex, const Room& room) {
  const auto largest_across = [&](const Vec3& axis) {
    Vec3 best;
    for (const Side side : room.sides) {
      const Vec3 normal = complex.outward(side);
      const Vec3 across = complex.area(side) * (normal - dot(normal, axis) * axis);
      if (squared_norm(across) > 1.001 * squared_norm(best)) best = across;
    }
    return normalized(best);
  };
  const Vec3 first = complex.dimension == 2 ? room.up : largest_across({});
  const Vec3 second = largest_across(first);
  return {second, normalized(cross(first, second)), first};
}

std::array<Vec3, 3> axes_of_spread(std::span<const Vec3> corners) {
  Vec3 centre;
  for (const Vec3& corner : corners) centre += corner / count(corners);
  std::array<Vec3, 3> spread;
  for (const Vec3& corner : corners) {
    for (int i = 0; i < 3; ++i) spread[i] += (corner - centre)[i] * (corner - centre);
  }
  return principal_axes(spread).directions;
}

}  // namespace

RoomShape::RoomShape(const Complex& complex, const Room& room) : wedges(wedges_of(complex, room)) {
  for (const Index vertex : complex.vertices_of(room.sides)) corners.push_back(complex.points[vertex]);
  const auto bulk = [&](const std::array<Vec3, 3>& directions) {
    double product = 1;
    for (int i = 0; i < complex.dimension; ++i) product *= span_along(directions[i]).width();
    return product;
  };
  // Cuts along the walls meet those of the neighbours, and are worth a looser box.
  std::array<Vec3, 3> directions = axes_of_walls(complex, room);
  if (const auto other = axes_of_spread(corners); bulk(other) < 0.6 * bulk(directions)) directions = other;
  axes.assign(directions.begin(), directions.begin() + complex.dimension);
  for (Index i = 1; i < count(axes); ++i) {
    for (Index j = i; j > 0 && span_along(axes[j]).width() > 1.001 * span_along(axes[j - 1]).width(); --j)
      std::swap(axes[j], axes[j - 1]);
  }
  for (const Vec3& axis : axes) {
    spans.push_back(span_along(axis));
    diagonal = std::hypot(diagonal, spans.back().width());
  }
}

Range RoomShape::span_along(const Vec3& direction) const {
  const std::array key{direction.x, direction.y, direction.z};
  if (const auto known = known_spans_.find(key); known != known_spans_.end()) return known->second;
  Range span;
  for (const Vec3& corner : corners) span.add(dot(corner, direction));
  if (corners.size() > 100) known_spans_[key] = span;
  return span;
}

PlaneKey key_of_plane(const HalfSpace& plane, const Box& box) {
  constexpr double steps = 2713.1;
  const double sense = dot(plane.normal, odd_direction) < 0 ? -steps : steps;
  return {std::llround(sense * plane.normal.x), std::llround(sense * plane.normal.y),
          std::llround(sense * plane.normal.z),
          std::llround(sense * plane.height(box.centre()) / box.diagonal())};
}

}  // namespace vem::cutting
