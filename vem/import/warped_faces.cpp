#include "vem/import/warped_faces.hpp"

#include <tuple>
#include <unordered_set>

#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/simplices.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

/// Starts the loop at its least corner and heads for the lesser neighbour. Returns whether that reversed it.
bool put_in_standard_order(std::span<const Vec3> points, std::span<const Index> listed,
                           std::vector<Index>& loop) {
  const auto is_less = [&](Index a, Index b) {
    return std::tie(points[a].x, points[a].y, points[a].z) < std::tie(points[b].x, points[b].y, points[b].z);
  };
  loop.resize(listed.size());
  std::rotate_copy(listed.begin(), std::min_element(listed.begin(), listed.end(), is_less), listed.end(),
                   loop.begin());
  if (is_less(loop[1], loop.back())) return false;
  std::reverse(loop.begin() + 1, loop.end());
  return true;
}

/// Follows the diagonal of a neighbour that lists the quadrilateral as two triangles.
bool split_like_neighbour(std::span<const Index> quad,
                          const std::unordered_set<std::uint64_t>& open_triangles, Lists& result) {
  for (int i = 0; i < 2; ++i) {
    const Triangle first{quad[i], quad[i + 1], quad[i + 2]};
    const Triangle second{quad[i + 2], quad[(i + 3) % 4], quad[i]};
    if (open_triangles.contains(vertex_set_hash(first)) || open_triangles.contains(vertex_set_hash(second))) {
      result.push_back(first);
      result.push_back(second);
      return true;
    }
  }
  return false;
}

}  // namespace

bool split_warped_polygons(Draft& draft, const Sides& sides) {
  const CellSoup& soup = draft.soup;
  if (soup.polygons.values.size() == 3 * static_cast<std::size_t>(soup.polygons.size())) return false;
  std::vector<char> warped(soup.polygons.size(), 0);
  PerThread<std::vector<Index>> loops;
  parallel_for(soup.polygons.size(), light_grain, [&](Index polygon, int thread) {
    if (soup.polygons[polygon].size() == 3) return;
    std::vector<Index>& loop = loops[thread];
    put_in_standard_order(soup.points, soup.polygons[polygon], loop);
    const double size = bounds(soup.points, loop).diagonal();
    warped[polygon] = static_cast<char>(!is_flat(soup.points, loop, tolerance(size, draft.precision)));
  });
  if (std::find(warped.begin(), warped.end(), 1) == warped.end()) return false;

  std::unordered_set<std::uint64_t> open_triangles;
  for (const Index side : sides.open()) {
    if (sides[side].size() == 3) open_triangles.insert(vertex_set_hash(sides[side]));
  }
  std::vector<Triangle> triangles;
  rewrite_polygons(draft, [&](Index polygon, Lists& result) {
    const auto listed = soup.polygons[polygon];
    if (warped[polygon] == 0) return result.push_back(listed);
    const bool is_open_quad = soup.dimension == 3 && listed.size() == 4 && sides.twin(polygon) == none;
    if (is_open_quad && split_like_neighbour(listed, open_triangles, result)) return;
    const bool reversed = put_in_standard_order(soup.points, listed, loops[0]);
    triangles.clear();
    triangulate(soup.points, loops[0], triangles);
    for (const auto& [a, b, c] : triangles) result.push_back({a, reversed ? c : b, reversed ? b : c});
  });
  return true;
}

}  // namespace vem
