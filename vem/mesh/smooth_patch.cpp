#include "vem/mesh/smooth_patch.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>
#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

double distance_to_box(const Box& box, const Vec3& point) {
  Vec3 outside;
  for (int axis = 0; axis < 3; ++axis)
    outside[axis] = std::max({box.low[axis] - point[axis], point[axis] - box.high[axis], 0.0});
  return norm(outside);
}

/// A vertex in 2D, as two ends that are alike.
using SkinEdge = std::pair<Index, Index>;

SkinEdge edge_of(std::span<const Index> loop, std::size_t place) {
  return std::minmax(loop[place], loop[loop.size() == 2 ? place : (place + 1) % loop.size()]);
}

Vec3 normal_at(const WholeSkin& skin, Index face, const SkinEdge& edge) {
  const CurvedSimplex* bend = skin.bend(face);
  if (bend == nullptr) return skin.faces[face].normal;
  const Vec3 middle = 0.5 * (skin.points[edge.first] + skin.points[edge.second]);
  return normalized(bend->stretched_normal(bend->jet(bend->shares_of(middle)), skin.faces[face].normal));
}

}  // namespace

Index face_in_sight(const WholeSkin& skin, const Sight& sight, const Box& box) {
  const Vec3 direction = normalized(sight.direction);
  const auto across = [&](const Vec3& point) { return cross(point - sight.eye, direction); };
  Index found = none;
  std::pair best{box.diagonal(), HUGE_VAL};
  for (Index face = 0; face < count(skin.faces); ++face) {
    const auto loop = skin.loops[face];
    const Vec3& corner = skin.points[loop[0]];
    std::pair score{0.0, 0.0};
    if (skin.dimension == 2) {
      score.first = distance_to_segment({}, across(corner), across(skin.points[loop[1]]));
    } else {
      const double slope = dot(direction, skin.faces[face].normal);
      if (slope >= 0) continue;
      const double depth = dot(corner - sight.eye, skin.faces[face].normal) / slope;
      const Vec3 hit = sight.eye + depth * direction;
      score = {distance_to_box(box.grown(0.01 * box.diagonal()), hit), depth};
      if (score < best && !covers(skin.points, loop, hit, 1e-9 * box.diagonal())) continue;
    }
    if (!(score < best)) continue;
    best = score;
    found = face;
  }
  return found;
}

std::vector<bool> smooth_patch(const WholeSkin& skin, Index start, std::span<const std::int64_t> labels) {
  // 31°, so that a rod with twelve facets is round.
  constexpr double least_cosine = 0.857;
  std::multimap<SkinEdge, Index> faces_at;
  for (Index face = 0; face < count(skin.faces); ++face) {
    for (std::size_t place = 0; labels[face] == labels[start] && place < skin.loops[face].size(); ++place)
      faces_at.emplace(edge_of(skin.loops[face], place), face);
  }
  std::vector<bool> is_reached(skin.faces.size(), false);
  is_reached[start] = true;
  for (std::vector<Index> open{start}; !open.empty();) {
    const Index face = open.back();
    open.pop_back();
    for (std::size_t place = 0; place < skin.loops[face].size(); ++place) {
      const SkinEdge edge = edge_of(skin.loops[face], place);
      for (auto [at, end] = faces_at.equal_range(edge); at != end; ++at) {
        const Index next = at->second;
        if (is_reached[next] || dot(normal_at(skin, face, edge), normal_at(skin, next, edge)) < least_cosine)
          continue;
        is_reached[next] = true;
        open.push_back(next);
      }
    }
  }
  return is_reached;
}

}  // namespace vem
