#include "vem/cut/outlines.hpp"

#include <algorithm>

#include "vem/cut/predicates.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/convex_pieces.hpp"

namespace vem::cutting {
namespace {

int winding_of_loop(std::span<const Vec3> points, std::span<const Index> loop, const PlaneView& view,
                    const Vec3& point) {
  int sum = 0;
  Index from = loop.back();
  for (const Index to : loop) sum += view.winding(points[std::exchange(from, to)], points[to], point);
  return sum;
}

/// Where loops touch, the sharpest turn to the left keeps to one corner of the area.
bool turns_further_left(std::span<const Vec3> points, const PlaneView& view, const Arrow& arriving, Index a,
                        Index b) {
  const auto rank = [&](Index next) {
    return next == arriving.from ? -2 : view.turn(points[arriving.from], points[arriving.to], points[next]);
  };
  return rank(a) != rank(b) ? rank(a) > rank(b) : view.turn(points[arriving.to], points[b], points[a]) > 0;
}

bool trace_loops(std::span<const Vec3> points, std::vector<Arrow>& arrows, const PlaneView& view,
                 Lists& loops) {
  std::sort(arrows.begin(), arrows.end());
  std::vector<bool> is_used(arrows.size(), false);
  for (Index start = 0; start < count(arrows); ++start) {
    if (is_used[start]) continue;
    Index at = start;
    do {
      is_used[at] = true;
      const Arrow arriving = arrows[at];
      loops.values.push_back(arriving.from);
      at = none;
      auto exit = std::lower_bound(arrows.begin(), arrows.end(), Arrow{arriving.to, none});
      for (; exit != arrows.end() && exit->from == arriving.to; ++exit) {
        if (at == none || turns_further_left(points, view, arriving, exit->to, arrows[at].to))
          at = static_cast<Index>(exit - arrows.begin());
      }
      if (at == none) return false;
    } while (!is_used[at]);
    if (at != start) return false;
    loops.close_list();
  }
  return true;
}

}  // namespace

std::optional<std::vector<Lists>> trace_outlines(std::span<const Vec3> points, std::vector<Arrow> arrows,
                                                 const Vec3& normal, double tolerance) {
  const PlaneView view(normal);
  Lists loops;
  if (!trace_loops(points, arrows, view, loops) || loops.size() == 0) return {};
  std::vector<std::pair<double, Index>> outer;
  std::vector<Index> holes;
  for (Index loop = 0; loop < loops.size(); ++loop) {
    const double area = dot(area_vector(points, loops[loop]), normal);
    if (area > tolerance * bounds(points, loops[loop]).diagonal()) {
      outer.emplace_back(area, loop);
      continue;
    }
    // Only a slit may have no area.
    if (area > -tolerance * bounds(points, loops[loop]).diagonal()) {
      std::vector<Arrow> rest = arrows_of(loops[loop]);
      cancel_opposite_arrows(rest);
      if (!rest.empty()) return {};
    }
    holes.push_back(loop);
  }
  std::sort(outer.begin(), outer.end());
  std::vector<Lists> outlines(outer.size());
  for (Index i = 0; i < count(outer); ++i) outlines[i].push_back(loops[outer[i].second]);
  for (const Index hole : holes) {
    const Vec3 probe = 0.5 * (points[loops[hole][0]] + points[loops[hole][1]]);
    const double area = -dot(area_vector(points, loops[hole]), normal);
    Index host = 0;
    // What fills a slit round an island is that island's size, and no host.
    while (host < count(outer) && (outer[host].first <= (1 + 1e-9) * area ||
                                   winding_of_loop(points, outlines[host][0], view, probe) == 0))
      ++host;
    if (host == count(outer)) return {};
    outlines[host].push_back(loops[hole]);
  }
  return outlines;
}

std::vector<Arrow> arrows_of_outline(const Lists& outline) {
  std::vector<Arrow> arrows;
  arrows.reserve(outline.values.size());
  for (Index i = 0; i < outline.size(); ++i) {
    const auto loop = outline[i];
    for (std::size_t j = 0; j < loop.size(); ++j) arrows.push_back({loop[j], loop[(j + 1) % loop.size()]});
  }
  return arrows;
}

Vec3 outline_vector(std::span<const Vec3> points, const Lists& outline) {
  Vec3 sum;
  for (Index i = 0; i < outline.size(); ++i) sum += area_vector(points, outline[i]);
  return sum;
}

bool outline_holds(std::span<const Vec3> points, const Lists& outline, const Vec3& normal,
                   const Vec3& point) {
  const PlaneView view(normal);
  int sum = 0;
  for (Index i = 0; i < outline.size(); ++i) sum += winding_of_loop(points, outline[i], view, point);
  return sum != 0;
}

bool tile_outline(std::span<const Vec3> points, const Lists& outline, const Vec3& normal, double tolerance,
                  Lists& pieces) {
  if (outline.size() == 1 && (outline[0].size() == 3 || is_convex(points, outline[0], tolerance))) {
    pieces.push_back(outline[0]);
    return true;
  }
  return append_convex_pieces(points, arrows_of_outline(outline), normal, tolerance, pieces);
}

}  // namespace vem::cutting
