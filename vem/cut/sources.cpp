#include "vem/cut/sources.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::cutting {
namespace {

/// The input's faces that walls were made of.
class OldFacets {
 public:
  OldFacets(const Mesh& input, const CutMesh& result)
      : loops_(input.dimension == result.mesh.dimension ? input.face_vertices : input.cell_vertices),
        facets_(result.wall_faces.values),
        tree_(list_boxes(input, result)) {}

  /// Calls visit(facet, loop) for those of a wall that reach a box.
  template <class Visit>
  void search(Index wall, const Box& box, const Visit& visit) const {
    tree_.search(box, [&](Index i) {
      if (walls_[i] == wall) visit(facets_[i], loops_[facets_[i]]);
    });
  }

 private:
  std::vector<Box> list_boxes(const Mesh& input, const CutMesh& result) {
    std::vector<Box> boxes;
    for (Index wall = 0; wall < result.wall_faces.size(); ++wall) {
      for (const Index facet : result.wall_faces[wall]) {
        boxes.push_back(bounds(input.points, loops_[facet]).grown(4 * result.history.tolerance));
        walls_.push_back(wall);
      }
    }
    return boxes;
  }

  const Lists& loops_;
  std::span<const Index> facets_;
  std::vector<Index> walls_;
  BoxTree tree_;
};

double common_measure(const Mesh& mesh, Index face, std::span<const Vec3> points,
                      std::span<const Index> old) {
  const auto loop = mesh.face_vertices[face];
  if (mesh.dimension == 2) {
    const Vec3 along = mesh.points[loop[1]] - mesh.points[loop[0]];
    const auto place = [&](Index end) {
      return std::clamp(dot(points[end] - mesh.points[loop[0]], along) / norm(along), 0.0, norm(along));
    };
    return std::abs(place(old[1]) - place(old[0]));
  }
  const Vec3 normal = area_vector(mesh.points, loop);
  std::vector<Vec3> piece;
  for (const Index vertex : old) piece.push_back(points[vertex]);
  for (const auto& [from, to] : arrows_of(loop)) {
    const Vec3 outward = normalized(cross(mesh.points[to] - mesh.points[from], normal));
    clip_polygon(piece, HalfSpace::through(mesh.points[from], outward));
  }
  return piece.size() < 3 ? 0 : norm(area_vector(piece));
}

/// The vertex, edge or whole of a facet that a point lies on. Empty if it lies beside it.
std::vector<Index> support_on(std::span<const Vec3> points, std::span<const Index> loop, const Vec3& point,
                              double margin) {
  for (const Index vertex : loop) {
    if (norm(points[vertex] - point) <= margin) return {vertex};
  }
  for (const auto& [from, to] : arrows_of(loop)) {
    if (distance_to_segment(point, points[from], points[to]) <= margin) return {from, to};
  }
  if (loop.size() > 2 && covers(points, loop, point, 0)) return {loop.begin(), loop.end()};
  return {};
}

/// How far a point is outside a cell, in heights of its nearest simplex.
double distance_outside(const Mesh& mesh, Index cell, const Vec3& point) {
  std::vector<Simplex> simplices;
  tile_cell(mesh, cell, simplices);
  double least = HUGE_VAL;
  for (const Simplex& simplex : simplices) {
    const auto& c = simplex.corners;
    const Vec3 a = c[1] - c[0];
    const Vec3 b = c[2] - c[0];
    const Vec3 d = mesh.dimension == 2 ? cross(a, b) : c[3] - c[0];
    const Vec3 ray = (point - c[0]) / dot(cross(a, b), d);
    const Vec3 shares{dot(ray, cross(b, d)), dot(ray, cross(d, a)),
                      mesh.dimension == 2 ? 0 : dot(ray, cross(a, b))};
    least = std::min(least, std::max({-shares.x, -shares.y, -shares.z, shares.x + shares.y + shares.z - 1}));
  }
  return least;
}

}  // namespace

Overlaps face_overlaps(const Mesh& input, const CutMesh& result, const Progress& progress) {
  const Mesh& mesh = result.mesh;
  const OldFacets facets(input, result);
  Overlaps overlaps;
  for (Index face = 0; face < mesh.face_count(); overlaps.olds.close_list(), ++face) {
    if (face % heavy_grain == 0) progress.report(static_cast<double>(face) / mesh.face_count());
    if (result.face_walls[face] == none) continue;
    facets.search(result.face_walls[face], bounds(mesh.points, mesh.face_vertices[face]),
                  [&](Index facet, std::span<const Index> loop) {
                    const double measure = common_measure(mesh, face, input.points, loop);
                    if (!(measure > 0)) return;
                    overlaps.olds.values.push_back(facet);
                    overlaps.measures.push_back(measure);
                  });
  }
  return overlaps;
}

Overlaps vertex_sources(const Mesh& input, const CutMesh& result, const Progress& progress) {
  const Mesh& mesh = result.mesh;
  const double margin = 4 * result.history.tolerance;
  std::vector<Index> walls(mesh.vertex_count(), none);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    for (const Index vertex : mesh.face_vertices[face]) {
      if (result.face_walls[face] != none && (walls[vertex] == none || mesh.is_boundary(face)))
        walls[vertex] = result.face_walls[face];
    }
  }
  const OldFacets facets(input, result);
  std::vector<Box> boxes;
  for (Index cell = 0; input.dimension == mesh.dimension && cell < input.cell_count(); ++cell)
    boxes.push_back(bounds(input.points, input.cell_vertices[cell]).grown(margin));
  const BoxTree cells(boxes);

  Overlaps sources;
  LinearFit fit;
  for (Index vertex = 0; vertex < mesh.vertex_count(); sources.olds.close_list(), ++vertex) {
    if (vertex % heavy_grain == 0) progress.report(static_cast<double>(vertex) / mesh.vertex_count());
    const Vec3& point = mesh.points[vertex];
    std::vector<Index> support;
    if (vertex < count(result.vertex_origins)) support = {result.vertex_origins[vertex]};
    facets.search(walls[vertex], {point, point}, [&](Index /*facet*/, std::span<const Index> loop) {
      if (support.empty()) support = support_on(input.points, loop, point, margin);
    });
    double least = support.empty() ? HUGE_VAL : -HUGE_VAL;
    cells.search({point, point}, [&](Index cell) {
      const double distance = least <= 0 ? HUGE_VAL : distance_outside(input, cell, point);
      if (distance < least)
        support.assign(input.cell_vertices[cell].begin(), input.cell_vertices[cell].end());
      least = std::min(least, distance);
    });
    if (support.empty()) {
      const Crossing& crossing = result.history.crossings[vertex - count(result.vertex_origins)];
      for (const Index end : {crossing.from, crossing.to})
        support.insert(support.end(), sources.olds[end].begin(), sources.olds[end].end());
      std::sort(support.begin(), support.end());
      support.erase(std::unique(support.begin(), support.end()), support.end());
    }
    fit.reset(input.points, support);
    for (Index i = 0; i < count(support); ++i) {
      sources.olds.values.push_back(support[i]);
      sources.measures.push_back(1.0 / count(support) + dot(fit.slope(i), point - fit.centre()));
    }
  }
  return sources;
}

}  // namespace vem::cutting
