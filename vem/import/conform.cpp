#include "vem/import/conform.hpp"

#include <map>

#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/import/weld.hpp"
#include "vem/mesh/loops.hpp"

namespace vem {
namespace {

using Loop = std::vector<Index>;

class Conformer {
 public:
  Conformer(Draft& draft, const Sides& sides, std::span<const std::array<Index, 2>> pairs)
      : draft_(draft), points_(draft.soup.points), sides_(sides), pairs_(pairs) {
    for (const auto& pair : pairs) {
      for (const Index side : pair) pieces_[side];
    }
  }

  void run(std::vector<PointOrigin>& added) {
    const bool is_3d = draft_.soup.dimension == 3;
    for (const auto& [side, pieces] : pieces_) {
      for (const Index corner : sides_[side]) candidates_.push_back({corner, margin(sides_[side])});
    }
    if (is_3d) add_crossings(added);
    find_hanging_nodes();
    if (is_3d) cut_faces();
    rewrite_polygons(draft_, [&](Index polygon, Lists& result) {
      const auto found = is_3d ? pieces_.find(polygon) : pieces_.end();
      if (found == pieces_.end() || found->second.size() == 0)
        return result.push_back(refined(draft_.soup.polygons[polygon]));
      for (Index piece = 0; piece < found->second.size(); ++piece) result.push_back(found->second[piece]);
    });
  }

 private:
  [[nodiscard]] double margin(std::span<const Index> loop) const {
    return tolerance(bounds(points_, loop).diagonal(), draft_.precision);
  }

  void add_crossings(std::vector<PointOrigin>& added) {
    const Index old_points = count(points_);
    std::vector<PointOrigin> origins;
    std::vector<LoosePoint> loose = candidates_;
    for (const auto& [first, second] : pairs_) {
      const Vec3 normal = area_vector(points_, sides_[first]);
      const double reach = std::max(margin(sides_[first]), margin(sides_[second]));
      // The signed distances of one edge's ends from the line of another.
      const auto offsets = [&](const Arrow& line, const Arrow& edge) {
        const Vec3 across = normalized(cross(points_[line.to] - points_[line.from], normal));
        return std::pair(dot(points_[edge.from] - points_[line.from], across),
                         dot(points_[edge.to] - points_[line.from], across));
      };
      const auto straddle = [&](std::pair<double, double> ends) {
        return std::min(ends.first, ends.second) < -reach && std::max(ends.first, ends.second) > reach;
      };
      for (const Arrow& a : arrows_of(sides_[first])) {
        for (const Arrow& b : arrows_of(sides_[second])) {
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

  void find_hanging_nodes() {
    std::vector<Index> vertices;
    for (const LoosePoint& candidate : candidates_) vertices.push_back(candidate.point);
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    std::vector<Box> boxes;
    for (const Index vertex : vertices) boxes.push_back({points_[vertex], points_[vertex]});
    const BoxTree tree(boxes);
    for (const auto& [side, pieces] : pieces_) {
      const double reach = margin(sides_[side]);
      for (const Arrow& arrow : arrows_of(sides_[side])) {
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

  /// The loop with the nodes that hang on its edges.
  [[nodiscard]] Loop refined(std::span<const Index> loop) const {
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

  /// The outline of what two loops that turn the same way both cover. Their edges meet at vertices only.
  [[nodiscard]] std::vector<Arrow> common_outline(const Loop& first, const Loop& second) const {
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

  /// Appends the loops that the arrows form, if they all turn like `whole`.
  bool append_loops(std::vector<Arrow> arrows, std::span<const Index> whole, bool reverse,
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

  void cut_faces() {
    for (const auto& [first, second] : pairs_) {
      const Loop own = refined(sides_[first]);
      Loop other = refined(sides_[second]);
      std::reverse(other.begin(), other.end());
      const std::vector<Arrow> outline = common_outline(own, other);
      append_loops(outline, own, false, pieces_[first]);
      append_loops(outline, own, true, pieces_[second]);
    }
    for (auto& [side, pieces] : pieces_) {
      std::vector<Arrow> rest = arrows_of(refined(sides_[side]));
      for (Index piece = 0; piece < pieces.size(); ++piece) {
        for (const Arrow& arrow : arrows_of(pieces[piece])) rest.push_back(arrow.reversed());
      }
      cancel_opposite_arrows(rest);
      if (!append_loops(rest, sides_[side], false, pieces)) pieces.clear();
    }
  }

  Draft& draft_;
  std::vector<Vec3>& points_;
  const Sides& sides_;
  std::span<const std::array<Index, 2>> pairs_;
  std::vector<LoosePoint> candidates_;
  std::map<Arrow, Loop> hanging_;
  /// For each side in a pair, the faces that replace it.
  std::map<Index, Lists> pieces_;
};

}  // namespace

void conform(Draft& draft, const Sides& sides, std::span<const std::array<Index, 2>> pairs,
             std::vector<PointOrigin>& added) {
  Conformer(draft, sides, pairs).run(added);
}

}  // namespace vem
