#include "vem/geometry/polygon.hpp"

#include <algorithm>

namespace vem {
namespace {

// A corner this close to an ear's side, relative to the ear's area, counts as inside the ear.
constexpr double ear_margin = 1e-9;

/// The shape of the triangle at a corner (higher is rounder), or a negative number if it may not be cut off.
double ear_shape(std::span<const Vec3> points, const std::vector<Index>& ring, std::size_t corner,
                 const Vec3& normal) {
  const std::size_t size = ring.size();
  const Vec3& a = points[ring[(corner + size - 1) % size]];
  const Vec3& b = points[ring[corner]];
  const Vec3& c = points[ring[(corner + 1) % size]];
  const auto turn = [&](const Vec3& p, const Vec3& q, const Vec3& r) {
    return dot(cross(q - p, r - p), normal);
  };
  const double area = turn(a, b, c);
  if (!(area > 0)) return -2;
  const double margin = -ear_margin * area;
  for (std::size_t step = 2; step + 1 < size; ++step) {
    const Vec3& p = points[ring[(corner + step) % size]];
    if (turn(a, b, p) >= margin && turn(b, c, p) >= margin && turn(c, a, p) >= margin) return -1;
  }
  return area / (squared_norm(b - a) + squared_norm(c - b) + squared_norm(a - c));
}

}  // namespace

Vec3 polygon_centroid(std::span<const Vec3> points, std::span<const Index> loop) {
  const Vec3& origin = points[loop[0]];
  const Vec3 normal = area_vector(points, loop);
  Vec3 moment;
  for (std::size_t i = 2; i < loop.size(); ++i) {
    const Vec3 a = points[loop[i - 1]] - origin;
    const Vec3 b = points[loop[i]] - origin;
    moment += dot(cross(a, b), normal) * (a + b);
  }
  return origin + moment / (6 * squared_norm(normal));
}

double diameter(std::span<const Vec3> points, std::span<const Index> vertices) {
  double longest = 0;
  for (std::size_t i = 1; i < vertices.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      longest = std::max(longest, squared_norm(points[vertices[i]] - points[vertices[j]]));
    }
  }
  return std::sqrt(longest);
}

double distance_to_segment(const Vec3& point, const Vec3& a, const Vec3& b) {
  const Vec3 along = b - a;
  const double squared_length = squared_norm(along);
  const double fraction =
      squared_length > 0 ? std::clamp(dot(point - a, along) / squared_length, 0.0, 1.0) : 0;
  return norm(point - a - fraction * along);
}

bool is_flat(std::span<const Vec3> points, std::span<const Index> loop, double tolerance) {
  if (loop.size() == 3) return true;
  const Vec3 normal = area_vector(points, loop);
  double low = 0;
  double high = 0;
  for (const Index vertex : loop) {
    const double height = dot(points[vertex] - points[loop[0]], normal);
    low = std::min(low, height);
    high = std::max(high, height);
  }
  return high - low <= tolerance * norm(normal);
}

bool is_convex(std::span<const Vec3> points, std::span<const Index> loop, double tolerance) {
  const Vec3 normal = area_vector(points, loop);
  for (std::size_t i = 0, size = loop.size(); i < size; ++i) {
    const Vec3& a = points[loop[i == 0 ? size - 1 : i - 1]];
    const Vec3& b = points[loop[i]];
    const Vec3& c = points[loop[i + 1 == size ? 0 : i + 1]];
    if (dot(cross(b - a, c - b), normal) <= 0 && !is_straight(a, b, c, tolerance)) return false;
  }
  return true;
}

bool crosses_itself(std::span<const Vec3> points, std::span<const Index> loop, double tolerance) {
  const std::size_t size = loop.size();
  const auto at = [&](std::size_t i) -> const Vec3& { return points[loop[i < size ? i : i - size]]; };
  // The two halves of a bow tie cancel in the area vector, so its normal comes from its widest corner.
  Vec3 normal = area_vector(points, loop);
  for (std::size_t i = 0; i < size; ++i) {
    const Vec3 corner = 0.25 * cross(at(i + 1) - at(i), at(i + 2) - at(i));
    if (squared_norm(corner) > squared_norm(normal)) normal = corner;
  }
  const auto straddles = [&](std::size_t i, std::size_t j) {
    const Vec3 across = cross(at(i + 1) - at(i), normal);
    const double margin = tolerance * norm(across);
    const double a = dot(at(j) - at(i), across);
    const double b = dot(at(j + 1) - at(i), across);
    return std::min(a, b) < -margin && std::max(a, b) > margin;
  };
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = i + 2; j < i + size; ++j) {
      if (distance_to_segment(at(j), at(i), at(i + 1)) <= tolerance) return true;
      if (j < size && straddles(i, j) && straddles(j, i)) return true;
    }
  }
  return false;
}

bool covers(std::span<const Vec3> points, std::span<const Index> loop, const Vec3& point, double tolerance) {
  const Vec3 normal = normalized(area_vector(points, loop));
  const Vec3 u = perpendicular(normal);
  const Vec3 v = cross(normal, u);
  const auto seen = [&](Index vertex) {
    return Vec3{dot(points[vertex] - point, u), dot(points[vertex] - point, v), 0};
  };
  bool inside = false;
  Vec3 a = seen(loop.back());
  for (const Index vertex : loop) {
    const Vec3 b = seen(vertex);
    if (distance_to_segment({}, a, b) <= tolerance) return true;
    if ((a.y > 0) != (b.y > 0) && a.x + (b.x - a.x) * a.y / (a.y - b.y) > 0) inside = !inside;
    a = b;
  }
  return inside;
}

void triangulate(std::span<const Vec3> points, std::span<const Index> loop,
                 std::vector<std::array<Index, 3>>& triangles) {
  if (loop.size() == 3) return triangles.push_back({loop[0], loop[1], loop[2]});
  thread_local std::vector<Index> ring;
  thread_local std::vector<double> shapes;
  ring.assign(loop.begin(), loop.end());
  shapes.resize(ring.size());
  const Vec3 normal = area_vector(points, loop);
  for (std::size_t corner = 0; corner < ring.size(); ++corner)
    shapes[corner] = ear_shape(points, ring, corner, normal);
  while (ring.size() > 3) {
    const auto best = std::max_element(shapes.begin(), shapes.end()) - shapes.begin();
    const std::size_t left = ring.size() - 1;
    triangles.push_back({ring[(best + left) % ring.size()], ring[best], ring[(best + 1) % ring.size()]});
    ring.erase(ring.begin() + best);
    shapes.erase(shapes.begin() + best);
    // Cutting an ear changes only its two neighbours.
    for (const std::size_t corner : {(best + left - 1) % left, best % left}) {
      shapes[corner] = ear_shape(points, ring, corner, normal);
    }
  }
  triangles.push_back({ring[0], ring[1], ring[2]});
}

}  // namespace vem
