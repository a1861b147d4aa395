#include "vem/mesh/convex_pieces.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <utility>

#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

using Loop = std::vector<Index>;

/// Eats a region from its outline inwards, by the triangles of its constrained Delaunay triangulation.
class Front {
 public:
  Front(std::span<const Vec3> points, std::vector<Arrow> outline, const Vec3& normal, double tolerance)
      : points_(points), arrows_(std::move(outline)), normal_(normal), tolerance_(tolerance) {}

  std::optional<std::vector<Loop>> triangles() {
    std::vector<Loop> result;
    while (!arrows_.empty()) {
      const Arrow base = arrows_.back();
      const Index apex = apex_over(base);
      if (apex == none) return {};
      result.push_back({base.from, base.to, apex});
      for (const Arrow& side : arrows_of(result.back())) {
        if (std::erase(arrows_, side) == 0) arrows_.push_back(side.reversed());
      }
    }
    return result;
  }

 private:
  [[nodiscard]] double to_the_left(const Arrow& line, Index vertex) const {
    const Vec3 along = points_[line.to] - points_[line.from];
    return dot(cross(along, points_[vertex] - points_[line.from]), normal_) / norm(along);
  }

  [[nodiscard]] bool straddles(const Arrow& line, const Arrow& edge) const {
    const double from = to_the_left(line, edge.from);
    const double to = to_the_left(line, edge.to);
    return std::min(from, to) < -tolerance_ && std::max(from, to) > tolerance_;
  }

  [[nodiscard]] bool is_clear(const Arrow& base, Index apex) const {
    const std::array sides{base, Arrow{base.to, apex}, Arrow{apex, base.from}};
    return std::none_of(arrows_.begin(), arrows_.end(), [&](const Arrow& arrow) {
      bool is_inside = true;
      for (const Arrow& side : sides) {
        if (straddles(side, arrow) && straddles(arrow, side)) return true;
        is_inside &= arrow.from != side.from && to_the_left(side, arrow.from) >= -tolerance_;
      }
      return is_inside;
    });
  }

  [[nodiscard]] Index apex_over(const Arrow& base) const {
    std::vector<std::pair<double, Index>> by_cotangent;
    for (const Arrow& arrow : arrows_) {
      const Vec3& apex = points_[arrow.from];
      if (const double height = to_the_left(base, arrow.from); height > tolerance_)
        by_cotangent.emplace_back(dot(points_[base.from] - apex, points_[base.to] - apex) / height,
                                  arrow.from);
    }
    std::sort(by_cotangent.begin(), by_cotangent.end());
    for (const auto& [cotangent, apex] : by_cotangent) {
      if (is_clear(base, apex)) return apex;
    }
    return none;
  }

  std::span<const Vec3> points_;
  std::vector<Arrow> arrows_;
  Vec3 normal_;
  double tolerance_;
};

/// Removes each diagonal whose two sides make a convex polygon, the longest first.
void join_convex(std::span<const Vec3> points, std::vector<Arrow> outline, double tolerance,
                 std::vector<Loop>& loops) {
  // The outline runs both ways along a slit, which is no diagonal.
  std::sort(outline.begin(), outline.end());
  std::map<Arrow, Index> owners;
  for (Index loop = 0; loop < count(loops); ++loop) {
    for (const Arrow& side : arrows_of(loops[loop])) owners[side] = loop;
  }
  std::vector<std::pair<double, Arrow>> diagonals;
  for (const auto& [side, loop] : owners) {
    if (side.from < side.to && owners.contains(side.reversed()) &&
        !std::binary_search(outline.begin(), outline.end(), side))
      diagonals.emplace_back(-squared_norm(points[side.to] - points[side.from]), side);
  }
  std::sort(diagonals.begin(), diagonals.end());
  for (const auto& [shortness, diagonal] : diagonals) {
    const Index kept = owners[diagonal];
    Loop joined;
    for (const Arrow& side : {diagonal, diagonal.reversed()}) {
      Loop part = loops[owners[side]];
      std::rotate(part.begin(), std::find(part.begin(), part.end(), side.to), part.end());
      joined.insert(joined.end(), part.begin(), part.end() - 1);
    }
    if (kept == owners[diagonal.reversed()] || !is_convex(points, joined, tolerance)) continue;
    loops[owners[diagonal.reversed()]].clear();
    for (const Arrow& side : arrows_of(joined)) owners[side] = kept;
    loops[kept] = std::move(joined);
  }
}

}  // namespace

bool append_convex_pieces(std::span<const Vec3> points, std::vector<Arrow> outline, const Vec3& normal,
                          double tolerance, Lists& pieces) {
  std::optional<std::vector<Loop>> loops = Front(points, outline, normal, tolerance).triangles();
  if (!loops) return false;
  join_convex(points, std::move(outline), tolerance, *loops);
  for (const Loop& loop : *loops) {
    if (!loop.empty()) pieces.push_back(loop);
  }
  return true;
}

}  // namespace vem
