#include "vem/import/weld.hpp"

#include "vem/base/disjoint_sets.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {

std::vector<LoosePoint> surface_points(const Draft& draft, const Sides& sides) {
  std::vector<double> reaches(draft.soup.points.size(), 0);
  for (const Index side : sides.open()) {
    const double reach = tolerance(bounds(draft.soup.points, sides[side]).diagonal(), draft.precision);
    for (const Index point : sides[side]) reaches[point] = std::max(reaches[point], reach);
  }
  std::vector<LoosePoint> loose;
  for (Index point = 0; point < count(reaches); ++point) {
    if (reaches[point] > 0) loose.push_back({point, reaches[point]});
  }
  return loose;
}

std::vector<LoosePoint> points_of_defects(const Draft& draft, std::span<const Defect> defects) {
  std::vector<LoosePoint> loose;
  std::vector<Index> corners;
  for (Index cell = 0; cell < count(defects); ++cell) {
    if (defects[cell] == Defect::sound || defects[cell] == Defect::not_finite) continue;
    distinct_corners(draft.soup, cell, corners);
    const double reach = tolerance(bounds(draft.soup.points, corners).diagonal(), draft.precision);
    for (const Index point : corners) loose.push_back({point, reach});
  }
  return loose;
}

std::vector<Index> find_welds(std::span<const Vec3> points, std::span<const LoosePoint> loose,
                              std::span<const GlobalIndex> ids) {
  std::vector<Box> boxes;
  boxes.reserve(loose.size());
  for (const LoosePoint& item : loose) boxes.push_back({points[item.point], points[item.point]});
  const BoxTree tree(boxes);
  std::vector<Index> lowest(loose.size());
  parallel_for(count(loose), 8 * heavy_grain, [&](Index i, int /*thread*/) {
    lowest[i] = loose[i].point;
    tree.search(boxes[i].grown(loose[i].reach), [&](Index j) {
      if (!ids.empty() && (ids[loose[i].point] < 0 || ids[loose[i].point] != ids[loose[j].point])) return;
      if (norm(boxes[i].low - boxes[j].low) <= std::min(loose[i].reach, loose[j].reach)) {
        lowest[i] = std::min(lowest[i], loose[j].point);
      }
    });
  });
  DisjointSets places(count(points));
  bool any = false;
  for (Index i = 0; i < count(loose); ++i) any |= places.join(loose[i].point, lowest[i]);
  std::vector<Index> welds(any ? points.size() : 0);
  for (Index point = 0; point < count(welds); ++point) welds[point] = places.root(point);
  return welds;
}

}  // namespace vem
