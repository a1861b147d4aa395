#include "vem/cut/complex.hpp"

#include <algorithm>
#include <numbers>

#include "vem/cut/outlines.hpp"
#include "vem/cut/predicates.hpp"

namespace vem::cutting {

void Complex::note_crossing(const Arrow& edge, Index vertex) {
  middles_[key(edge)] = vertex;
  ends_split_edge_.resize(points.size(), false);
  ends_split_edge_[edge.from] = ends_split_edge_[edge.to] = true;
}

void Complex::append_vertices_before_end(const Arrow& edge, std::vector<Index>& loop) const {
  if (!ends_split_edge_[edge.from] || !ends_split_edge_[edge.to]) return loop.push_back(edge.from);
  const auto middle = middles_.find(key(edge));
  if (middle == middles_.end()) return loop.push_back(edge.from);
  append_vertices_before_end({edge.from, middle->second}, loop);
  append_vertices_before_end({middle->second, edge.to}, loop);
}

void Complex::append_parts(Side side, std::vector<Side>& sides) const {
  const std::vector<Index>& parts = walls[face_of(side)].parts;
  if (parts.empty()) sides.push_back(side);
  for (const Index part : parts) append_parts(2 * part + side % 2, sides);
}

void Complex::refresh(Index room) {
  std::vector<Side> sides;
  for (const Side side : rooms[room].sides) append_parts(side, sides);
  rooms[room].sides = std::move(sides);
  if (dimension == 2) return;
  ends_split_edge_.resize(points.size(), false);
  Lists fresh;
  for (const Side side : rooms[room].sides) {
    Lists& outline = walls[face_of(side)].outline;
    fresh.clear();
    for (Index i = 0; i < outline.size(); ++i) {
      const auto loop = outline[i];
      for (std::size_t j = 0; j < loop.size(); ++j)
        append_vertices_before_end({loop[j], loop[(j + 1) % loop.size()]}, fresh.values);
      fresh.close_list();
    }
    if (fresh.values.size() > outline.values.size()) outline = fresh;
  }
}

void Complex::arrows_of_side(Side side, std::vector<Arrow>& arrows) const {
  const Lists& outline = walls[face_of(side)].outline;
  arrows.clear();
  for (Index i = 0; i < outline.size(); ++i) {
    const auto loop = outline[i];
    for (Index j = 0; j < (dimension == 2 ? 1 : count(loop)); ++j)
      arrows.push_back({loop[j], loop[j + 1 == count(loop) ? 0 : j + 1]});
  }
  if (!is_flipped(side)) return;
  std::reverse(arrows.begin(), arrows.end());
  for (Arrow& arrow : arrows) arrow = arrow.reversed();
}

std::vector<Arrow> Complex::arrows_of_sides(std::span<const Side> sides) const {
  std::vector<Arrow> all;
  std::vector<Arrow> own;
  for (const Side side : sides) {
    arrows_of_side(side, own);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

std::vector<Index> Complex::vertices_of(std::span<const Side> sides) const {
  // A stale place names another vertex, so nothing needs clearing.
  places_.resize(points.size(), 0);
  std::vector<Index> vertices;
  for (const Side side : sides) {
    for (const Index vertex : walls[face_of(side)].outline.values) {
      if (places_[vertex] < count(vertices) && vertices[places_[vertex]] == vertex) continue;
      places_[vertex] = count(vertices);
      vertices.push_back(vertex);
    }
  }
  return vertices;
}

double Complex::area(Side side) const {
  const Lists& outline = walls[face_of(side)].outline;
  return norm(dimension == 2 ? points[outline[0][1]] - points[outline[0][0]]
                             : outline_vector(points, outline));
}

double Complex::measure(const Room& room) const {
  const Vec3& origin = corner_of(room.sides[0]);
  double sum = 0;
  for (const Side side : room.sides) {
    const Lists& outline = walls[face_of(side)].outline;
    const Vec3 vector = dimension == 2 ? cross(points[outline[0][1]] - points[outline[0][0]], room.up)
                                       : outline_vector(points, outline);
    sum += (is_flipped(side) ? -1 : 1) * dot(corner_of(side) - origin, vector);
  }
  return sum / dimension;
}

bool Complex::holds(const Room& room, const Vec3& point) const {
  std::vector<Arrow> arrows;
  double turns = 0;
  const PlaneView view(room.up);
  for (const Side side : room.sides) {
    arrows_of_side(side, arrows);
    if (dimension == 2) {
      turns += view.winding(points[arrows[0].from], points[arrows[0].to], point);
      continue;
    }
    // The solid angles of a fan of triangles (van Oosterom and Strackee).
    const Index apex = arrows[0].from;
    const Vec3 a = normalized(points[apex] - point);
    for (const auto& [from, to] : arrows) {
      if (from == apex || to == apex) continue;
      const Vec3 b = normalized(points[from] - point);
      const Vec3 c = normalized(points[to] - point);
      turns +=
          std::atan2(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a)) / (2 * std::numbers::pi);
    }
  }
  return std::abs(turns) > 0.5;
}

double flatness_of(std::span<const Vec3> points, double precision) {
  // A mesher leaves its points a few digits off their plane, even in double precision.
  constexpr double least_share = 1e-12;
  constexpr double roundings = 3;
  Box box;
  for (const Vec3& point : points) box.add(point);
  return points.empty() ? 0 : least_share * box.diagonal() + roundings * precision;
}

}  // namespace vem::cutting
