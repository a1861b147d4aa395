#include "vem/cut/grading.hpp"

#include <algorithm>
#include <map>

#include "vem/cut/placement.hpp"

namespace vem::cutting {
namespace {

// No layer is thinner than this many times the blur of rounding.
constexpr double least_layer = 300;

/// Takes off the corner at a singular edge, which adds fewer vertices than two cuts along its walls.
bool cut_corner(const Subject& subject, const SingularEdges& singular, double share) {
  Complex& complex = subject.complex;
  for (const Wedge& wedge : subject.shape.wedges) {
    if (wedge.excess() > -crease_angle || wedge.angle < crease_angle) continue;
    const Vec3 first = complex.outward(wedge.sides[0]);
    const Vec3 second = complex.outward(wedge.sides[1]);
    const Vec3 tip = complex.points[wedge.edge.from];
    const auto reach = [&](const Vec3& away) { return subject.shape.span_along(away).high - dot(tip, away); };
    for (const Index number : singular.on(wedge.edge)) {
      const SingularEdge& edge = singular.edges[number];
      const double width = share * edge.scale;
      const double depth = width * std::cos(wedge.angle / 2);
      const Vec3 inward = -normalized(first + second);
      if (edge.normals.size() < 2 || width < least_layer * complex.tolerance || reach(inward) < 1.3 * depth ||
          reach(normalized(dot(first, second) * first - second)) < 1.3 * width ||
          reach(normalized(dot(first, second) * second - first)) < 1.3 * width)
        continue;
      if (split_near(complex, subject.room, {inward, dot(tip, inward) + depth}, 0.25 * depth)) return true;
    }
  }
  return false;
}

/// A plane along a wall at some singular edges, and how much of their length it serves.
struct Strip {
  double length = 0;
  HalfSpace plane;
  double width = 0;
};

}  // namespace

void measure_scales(const Subject& subject, SingularEdges& singular) {
  const Complex& complex = subject.complex;
  for (const auto& [number, length] : singular.along(complex, subject.shape)) {
    SingularEdge& edge = singular.edges[number];
    edge.scale = std::min(edge.scale, complex.dimension == 2 ? edge.size : edge.size / 2);
    for (const Vec3& normal : edge.normals) {
      const Range span = subject.shape.span_along(normal);
      const double height = dot(complex.points[edge.ends.from], normal);
      for (const double reach : {span.high - height, height - span.low}) {
        if (reach > 1e-2 * span.width()) edge.scale = std::min(edge.scale, reach);
      }
    }
  }
}

bool cut_layer(const Subject& subject, SingularEdges& singular, double share) {
  Complex& complex = subject.complex;
  const auto edges = singular.along(complex, subject.shape);
  if (share > 0 && !edges.empty() && cut_corner(subject, singular, share)) return true;
  std::map<PlaneKey, Strip> planes;
  for (const auto& [number, length] : edges) {
    const SingularEdge& edge = singular.edges[number];
    const double width = share * edge.scale;
    if (share > 0 && width < least_layer * complex.tolerance) continue;
    for (const Vec3& normal : edge.normals) {
      for (const Vec3& away : {normal, -normal}) {
        const HalfSpace plane{away, dot(complex.points[edge.ends.from], away) + width};
        const PlaneKey key = key_of_plane(plane, complex.rooms[subject.room].box);
        planes.try_emplace(key, Strip{0, plane, width}).first->second.length += length;
      }
    }
  }
  std::vector<Strip> strips;
  for (auto [key, strip] : planes) {
    const Range span = subject.shape.span_along(strip.plane.normal);
    const double margin = share == 0 ? 1e-2 * span.width() : strip.width;
    if (span.high - strip.plane.offset < 0.8 * margin || strip.plane.offset - span.low < 0.5 * margin)
      continue;
    strip.length *= 1 - 0.1 * std::abs(strip.plane.offset - (span.low + span.high) / 2) / span.width();
    strips.push_back(strip);
  }
  std::stable_sort(strips.begin(), strips.end(),
                   [](const Strip& a, const Strip& b) { return a.length > b.length; });
  return std::any_of(strips.begin(), strips.end(), [&](const Strip& strip) {
    return share == 0 ? split_at(complex, subject.room, strip.plane)
                      : split_near(complex, subject.room, strip.plane, 0.4 * strip.width);
  });
}

}  // namespace vem::cutting
