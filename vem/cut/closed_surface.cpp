#include "vem/cut/closed_surface.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/cut/predicates.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/simplices.hpp"
#include "vem/mesh/bodies.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::cutting {
namespace {

void require_closed(const Mesh& surface) {
  Index first = none;
  Index open = 0;
  for (Index face = 0; face < surface.face_count(); ++face) {
    if (surface.is_boundary(face) && open++ == 0) first = face;
  }
  if (open == 0) return;
  fail("The surface is open: ", open, " edges have a facet on one side only, the first at ",
       face_centroid(surface, first), " on cell ", surface.face_cells[first][0],
       ". Method \"Cut\" needs a closed surface, a flat mesh or a solid one. Feature Edges shows the open "
       "edges "
       "as Boundary Edges. Close them, or merge the shell with Method \"Quality\".");
}

/// The surface as triangles that can be searched.
class TriangleSoup {
 public:
  explicit TriangleSoup(const Mesh& surface) : points_(surface.points), tree_(list_triangles(surface)) {}

  void require_no_crossing(const Progress& progress) const {
    const auto check = [&](Index own, int /*thread*/) {
      const Triangle& triangle = triangles_[own];
      for (int i = 0; i < 3; ++i) {
        const std::array ends{triangle[i], triangle[(i + 1) % 3]};
        if (ends[0] > ends[1]) continue;
        tree_.search(bounds(points_, ends), [&](Index other) {
          const Triangle& corners = triangles_[other];
          if (std::find_first_of(ends.begin(), ends.end(), corners.begin(), corners.end()) != ends.end() ||
              !segment_meets_triangle(points_[ends[0]], points_[ends[1]], corners_of(other)))
            return;
          fail("The surface crosses or touches itself at ",
               meeting(points_[ends[0]], points_[ends[1]], other), ", where cell ", cells_[own],
               " meets cell ", cells_[other],
               ". Unite the bodies, or repair the surface, before Method \"Cut\".");
        });
      }
    };
    parallel_for(count(triangles_), 8 * heavy_grain, check, progress);
  }

  /// The cells that a segment passes through. A cell may come several times.
  [[nodiscard]] std::vector<Index> cells_met(const Vec3& from, const Vec3& to) const {
    Box box{from, from};
    box.add(to);
    std::vector<Index> cells;
    tree_.search(box, [&](Index triangle) {
      if (segment_meets_triangle(from, to, corners_of(triangle))) cells.push_back(cells_[triangle]);
    });
    return cells;
  }

 private:
  std::vector<Box> list_triangles(const Mesh& surface) {
    for (Index cell = 0; cell < surface.cell_count(); ++cell) {
      triangulate(points_, surface.cell_vertices[cell], triangles_);
      cells_.resize(triangles_.size(), cell);
    }
    std::vector<Box> boxes;
    for (const Triangle& triangle : triangles_) boxes.push_back(bounds(points_, triangle));
    return boxes;
  }
  [[nodiscard]] std::array<Vec3, 3> corners_of(Index triangle) const {
    const auto [a, b, c] = triangles_[triangle];
    return {points_[a], points_[b], points_[c]};
  }
  [[nodiscard]] Vec3 meeting(const Vec3& from, const Vec3& to, Index triangle) const {
    const Vec3 normal = area_vector(points_, triangles_[triangle]);
    const double fraction = dot(points_[triangles_[triangle][0]] - from, normal) / dot(to - from, normal);
    return from + (fraction > 0 ? std::min(fraction, 1.0) : 0) * (to - from);
  }

  std::span<const Vec3> points_;
  std::vector<Triangle> triangles_;
  std::vector<Index> cells_;
  BoxTree tree_;
};

/// For each shell, those that enclose it: a ray from it passes through them an odd number of times.
std::vector<std::vector<Index>> enclosing_shells(const Mesh& surface, const Bodies& shells,
                                                 const TriangleSoup& soup) {
  Box box;
  for (const Vec3& point : surface.points) box.add(point);
  // Odd numbers keep the ray off the edges of facets.
  const Vec3 ray = 2 * box.diagonal() * Vec3{1, 1.37137e-3, 2.71933e-3};
  const Lists cells = group_by(shells.of_cells, shells.size);
  std::vector<std::vector<Index>> hosts(shells.size);
  for (Index shell = 0; shell < shells.size; ++shell) {
    const auto loop = surface.cell_vertices[cells[shell][0]];
    const Vec3 start =
        surface.points[loop[0]] + 0.41421 * (surface.points[loop[1]] - surface.points[loop[0]]);
    for (const Index cell : soup.cells_met(start, start + ray)) {
      const Index other = shells.of_cells[cell];
      if (other != shell && std::erase(hosts[shell], other) == 0) hosts[shell].push_back(other);
    }
  }
  return hosts;
}

}  // namespace

EnclosedBodies enclosed_bodies(const Mesh& surface, const Progress& progress) {
  require_closed(surface);
  const TriangleSoup soup(surface);
  soup.require_no_crossing(progress);
  const Bodies shells(surface);
  const std::vector<std::vector<Index>> hosts = enclosing_shells(surface, shells, soup);
  std::vector<double> volumes(shells.size, 0);
  for (Index cell = 0; cell < surface.cell_count(); ++cell) {
    const auto loop = surface.cell_vertices[cell];
    volumes[shells.of_cells[cell]] +=
        dot(surface.points[loop[0]] - surface.points[0], area_vector(surface.points, loop));
  }
  EnclosedBodies bodies;
  for (const Index shell : shells.of_cells) {
    const bool is_void = hosts[shell].size() % 2 != 0;
    Index body = shell;
    for (const Index host : hosts[shell]) {
      if (is_void && hosts[host].size() + 1 == hosts[shell].size()) body = host;
    }
    bodies.of_cells.push_back(body);
    bodies.faces_inward.push_back((volumes[shell] < 0) != is_void);
  }
  return bodies;
}

}  // namespace vem::cutting
