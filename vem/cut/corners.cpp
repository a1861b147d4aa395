#include "vem/cut/corners.hpp"

#include <algorithm>

#include "vem/geometry/polygon.hpp"

namespace vem::cutting {
namespace {

/// A run that is straight at each vertex may still bend as a whole (Douglas and Peucker).
void keep_bends(std::span<const Vec3> points, std::span<const Index> run, double tolerance,
                std::vector<bool>& kept) {
  std::size_t furthest = 0;
  double most = tolerance;
  for (std::size_t i = 1; i + 1 < run.size(); ++i) {
    const double distance = distance_to_segment(points[run[i]], points[run.front()], points[run.back()]);
    if (distance > most) furthest = i;
    most = std::max(most, distance);
  }
  if (furthest == 0) return;
  kept[run[furthest]] = true;
  keep_bends(points, run.first(furthest + 1), tolerance, kept);
  keep_bends(points, run.subspan(furthest), tolerance, kept);
}

}  // namespace

std::vector<bool> find_corners(std::span<const Vec3> points, std::vector<Arrow> edges, double tolerance,
                               std::vector<bool> kept) {
  for (Arrow& edge : edges) edge = edge.rising();
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  std::vector<Index> ends;
  for (const auto& [from, to] : edges) ends.insert(ends.end(), {from, to});
  Lists neighbours = group_by(ends, count(points));
  for (Index& end : neighbours.values) end = ends[end ^ 1];
  kept.resize(points.size(), false);
  for (Index vertex = 0; vertex < count(points); ++vertex) {
    const auto near = neighbours[vertex];
    if (near.empty()) continue;
    if (near.size() != 2 || !is_straight(points[near[0]], points[vertex], points[near[1]], tolerance))
      kept[vertex] = true;
  }
  std::vector<bool> is_seen(points.size(), false);
  std::vector<Index> run;
  // The second pass takes loops that have no corner.
  for (const bool takes_any : {false, true}) {
    for (Index start = 0; start < count(points); ++start) {
      if (is_seen[start] || neighbours[start].empty() || !(kept[start] || takes_any)) continue;
      kept[start] = is_seen[start] = true;
      for (const Index first : neighbours[start]) {
        if (is_seen[first]) continue;
        for (run = {start, first}; !kept[run.back()];) {
          const auto near = neighbours[run.back()];
          is_seen[run.back()] = true;
          run.push_back(near[near[0] == run[run.size() - 2] ? 1 : 0]);
        }
        keep_bends(points, run, tolerance, kept);
      }
    }
  }
  return kept;
}

}  // namespace vem::cutting
