#include "vem/import/overlay.hpp"

#include <algorithm>
#include <utility>

#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/convex_pieces.hpp"

namespace vem {

Overlay::Overlay(std::vector<Vec3>& points, double precision, Shapes shapes,
                 std::span<const std::array<Index, 2>> pairs, std::vector<PointOrigin>& added)
    : points_(points), precision_(precision), shapes_(std::move(shapes)), pairs_(pairs) {
  for (const auto& pair : pairs) {
    for (const Index shape : pair) pieces_[shape];
  }
  for (const auto& [shape, pieces] : pieces_) {
    for (const Index corner : shapes_(shape)) candidates_.push_back({corner, margin(shapes_(shape))});
  }
  const bool has_polygons = !pairs.empty() && shapes_(pairs[0][0]).size() > 2;
  if (has_polygons) add_crossings(added);
  find_hanging_nodes();
  if (has_polygons) cut_polygons();
}

const Lists* Overlay::pieces(Index shape) const {
  const auto found = pieces_.find(shape);
  return found == pieces_.end() || found->second.size() == 0 ? nullptr : &found->second;
}

double Overlay::margin(std::span<const Index> loop) const {
  return tolerance(bounds(points_, loop).diagonal(), precision_);
}

void Overlay::add_crossings(std::vector<PointOrigin>& added) {
  const Index old_points = count(points_);
  std::vector<PointOrigin> origins;
  std::vector<LoosePoint> loose = candidates_;
  for (const auto& [first, second] : pairs_) {
    const Vec3 normal = area_vector(points_, shapes_(first));
    const double reach = std::max(margin(shapes_(first)), margin(shapes_(second)));
    // The signed distances of one edge's ends from the line of another.
    const auto offsets = [&](const Arrow& line, const Arrow& edge) {
      const Vec3 across = normalized(cross(points_[line.to] - points_[line.from], normal));
      return std::pair(dot(points_[edge.from] - points_[line.from], across),
                       dot(points_[edge.to] - points_[line.from], across));
    };
    const auto straddle = [&](std::pair<double, double> ends) {
      return std::min(ends.first, ends.second) < -reach && std::max(ends.first, ends.second) > reach;
    };
    for (const Arrow& a : arrows_of(shapes_(first))) {
      for (const Arrow& b : arrows_of(shapes_(second))) {
        const auto ends = offsets(b, a);
        if (!straddle(ends) || !straddle(offsets(a, b))) continue;
        origins.push_back({a.from, a.to, ends.first / (ends.first - ends.second)});
        loose.push_back({count(points_), reach});
        points_.push_back(points_[a.from] + origins.back().fraction * (points_[a.to] - points_[a.from]));
      }
    }
  }
  // Each crossing is found from up to four pairs of faces.
  const std::vector<Index> welds = find_welds(points_, loose);
  Index kept = old_points;
  for (const LoosePoint& crossing : std::span(loose).last(origins.size())) {
    if (!welds.empty() && welds[crossing.point] != crossing.point) continue;
    added.push_back(origins[crossing.point - old_points]);
    points_[kept] = points_[crossing.point];
    candidates_.push_back({kept++, crossing.reach});
  }
  points_.resize(kept);
}

void Overlay::find_hanging_nodes() {
  std::vector<Index> vertices;
  for (const LoosePoint& candidate : candidates_) vertices.push_back(candidate.point);
  std::sort(vertices.begin(), vertices.end());
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  std::vector<Box> boxes;
  for (const Index vertex : vertices) boxes.push_back({points_[vertex], points_[vertex]});
  const BoxTree tree(boxes);
  for (const auto& [shape, pieces] : pieces_) {
    const double reach = margin(shapes_(shape));
    for (const Arrow& arrow : arrows_of(shapes_(shape))) {
      const Arrow edge = arrow.rising();
      if (hanging_.contains(edge)) continue;
      const Vec3& from = points_[edge.from];
      Loop nodes;
      tree.search(bounds(points_, std::array{edge.from, edge.to}).grown(reach), [&](Index i) {
        if (is_straight(from, points_[vertices[i]], points_[edge.to], reach)) nodes.push_back(vertices[i]);
      });
      std::sort(nodes.begin(), nodes.end(),
                [&](Index a, Index b) { return norm(points_[a] - from) < norm(points_[b] - from); });
      if (!nodes.empty()) hanging_[edge] = nodes;
    }
  }
}

Overlay::Loop Overlay::refined(std::span<const Index> loop) const {
  Loop result;
  for (const Arrow& arrow : arrows_of(loop)) {
    result.push_back(arrow.from);
    const auto found = hanging_.find(arrow.rising());
    if (found == hanging_.end()) continue;
    const auto first = result.insert(result.end(), found->second.begin(), found->second.end());
    if (arrow.from > arrow.to) std::reverse(first, result.end());
  }
  return result;
}

std::vector<Arrow> Overlay::common_outline(const Loop& first, const Loop& second) const {
  std::vector<Arrow> outline;
  for (const auto& [own, other] : {std::pair(&first, &second), std::pair(&second, &first)}) {
    const std::vector<Arrow> others = arrows_of(*other);
    const auto is_others = [&](const Arrow& arrow) {
      return std::find(others.begin(), others.end(), arrow) != others.end();
    };
    for (const Arrow& arrow : arrows_of(*own)) {
      if (is_others(arrow.reversed())) continue;
      const Vec3 middle = 0.5 * (points_[arrow.from] + points_[arrow.to]);
      if (is_others(arrow) ? own == &first : covers(points_, *other, middle, 0)) outline.push_back(arrow);
    }
  }
  return outline;
}

bool Overlay::append_loops(std::vector<Arrow> arrows, std::span<const Index> whole, bool reverse,
                           Lists& result) const {
  Lists loops;
  if (!chain_loops(std::move(arrows), loops)) return false;
  for (Index i = 0; i < loops.size(); ++i) {
    if (dot(area_vector(points_, loops[i]), area_vector(points_, whole)) <= 0) return false;
  }
  for (Index i = 0; i < loops.size(); ++i) {
    if (reverse) std::reverse(loops[i].begin(), loops[i].end());
    result.push_back(loops[i]);
  }
  return true;
}

void Overlay::cut_polygons() {
  for (const auto& [first, second] : pairs_) {
    const Loop own = refined(shapes_(first));
    Loop other = refined(shapes_(second));
    const bool is_opposite = dot(area_vector(points_, own), area_vector(points_, other)) < 0;
    if (is_opposite) std::reverse(other.begin(), other.end());
    const std::vector<Arrow> outline = common_outline(own, other);
    append_loops(outline, own, false, pieces_[first]);
    append_loops(outline, own, is_opposite, pieces_[second]);
  }
  for (auto& [shape, pieces] : pieces_) {
    std::vector<Arrow> rest = arrows_of(refined(shapes_(shape)));
    for (Index piece = 0; piece < pieces.size(); ++piece) {
      for (const Arrow& arrow : arrows_of(pieces[piece])) rest.push_back(arrow.reversed());
    }
    cancel_opposite_arrows(rest);
    const auto whole = shapes_(shape);
    // A rest with holes is no polygon.
    if (!append_loops(rest, whole, false, pieces) &&
        !append_convex_pieces(points_, rest, normalized(area_vector(points_, whole)), margin(whole), pieces))
      pieces.clear();
  }
}

}  // namespace vem
