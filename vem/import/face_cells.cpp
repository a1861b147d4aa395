#include "vem/import/face_cells.hpp"

#include <unordered_map>

#include "vem/base/threads.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/import/cell_checks.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {
namespace {

struct Search {
  const Mesh& mesh;
  std::vector<Index>& point_vertices;
  std::vector<FaceCell> face_cells;
};

/// Returns the polygons that no face has the vertices of.
std::vector<Index> attach_by_points(const Draft& lower, const Mesh& mesh,
                                    std::span<const Index> point_vertices,
                                    std::vector<FaceCell>& face_cells) {
  std::vector<bool> is_used(mesh.vertex_count(), false);
  for (const Index point : lower.soup.polygons.values) {
    if (point_vertices[point] != none) is_used[point_vertices[point]] = true;
  }
  if (lower.soup.polygons.size() == 0) return {};
  // Each face is listed under its lowest vertex.
  std::vector<Index> lowest(mesh.face_count(), none);
  parallel_for(mesh.face_count(), light_grain, [&](Index face, int /*thread*/) {
    const auto loop = mesh.face_vertices[face];
    if (std::all_of(loop.begin(), loop.end(), [&](Index vertex) { return is_used[vertex]; }))
      lowest[face] = std::ranges::min(loop);
  });
  const Lists faces = group_by(lowest, mesh.vertex_count());
  std::vector<Index> found(lower.soup.polygons.size(), none);
  PerThread<std::vector<Index>> scratch;
  parallel_for(count(found), light_grain / 4, [&](Index polygon, int thread) {
    std::vector<Index>& vertices = scratch[thread];
    vertices.clear();
    for (const Index point : lower.soup.polygons[polygon]) vertices.push_back(point_vertices[point]);
    if (vertices.empty() || std::ranges::min(vertices) == none) return;
    const std::uint64_t hash = vertex_set_hash(vertices);
    const auto near = faces[std::ranges::min(vertices)];
    const auto face = std::find_if(near.begin(), near.end(), [&](Index other) {
      return vertex_set_hash(mesh.face_vertices[other]) == hash;
    });
    if (face != near.end()) found[polygon] = *face;
  });
  std::vector<Index> left;
  for (Index polygon = 0; polygon < count(found); ++polygon) {
    if (found[polygon] != none) {
      face_cells.push_back({lower.origins[polygon], found[polygon]});
    } else if (count(lower.soup.polygons[polygon]) >= mesh.dimension) {
      left.push_back(polygon);
    }
  }
  return left;
}

/// Returns the polygons that lie on none of the faces on the boundary, or of the others.
std::vector<Index> attach_by_position(const Draft& lower, std::span<const Index> polygons, bool on_boundary,
                                      Search& search) {
  if (polygons.empty()) return {};
  const Mesh& mesh = search.mesh;
  const std::vector<Vec3>& points = lower.soup.points;
  std::vector<Index> faces;
  std::vector<Box> boxes;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (mesh.is_boundary(face) != on_boundary) continue;
    faces.push_back(face);
    boxes.push_back(bounds(mesh.points, mesh.face_vertices[face]));
  }
  const BoxTree tree(boxes);
  std::vector<Index> left;
  for (const Index polygon : polygons) {
    const auto loop = lower.soup.polygons[polygon];
    const Box box = bounds(points, loop);
    const double margin = tolerance(box.diagonal(), mesh.precision);
    const std::size_t before = search.face_cells.size();
    tree.search(box.grown(margin), [&](Index i) {
      if (!lies_on(points, loop, face_centroid(mesh, faces[i]), margin)) return;
      if (mesh.dimension == 3 &&
          std::abs(dot(normalized(face_vector(mesh, faces[i])), normalized(area_vector(points, loop)))) < 0.5)
        return;
      search.face_cells.push_back({lower.origins[polygon], faces[i]});
      for (const Index point : loop) {
        for (const Index vertex : mesh.face_vertices[faces[i]]) {
          if (search.point_vertices[point] == none && norm(points[point] - mesh.points[vertex]) <= margin)
            search.point_vertices[point] = vertex;
        }
      }
    });
    if (search.face_cells.size() == before) left.push_back(polygon);
  }
  return left;
}

}  // namespace

double warp(std::span<const Vec3> points, std::span<const Index> loop) {
  const Vec3 normal = normalized(area_vector(points, loop));
  double highest = 0;
  for (const Index corner : loop)
    highest = std::max(highest, std::abs(dot(points[corner] - points[loop[0]], normal)));
  return highest;
}

bool lies_on(std::span<const Vec3> points, std::span<const Index> loop, const Vec3& point, double margin) {
  if (loop.size() == 2) return distance_to_segment(point, points[loop[0]], points[loop[1]]) <= margin;
  const double height = dot(point - points[loop[0]], normalized(area_vector(points, loop)));
  return std::abs(height) <= warp(points, loop) + margin && covers(points, loop, point, margin);
}

LowerCells::LowerCells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
                       std::span<const Index> point_vertices) {
  const int dimension = draft.soup.dimension = mesh.dimension - 1;
  if (std::find(survey.dimensions.begin(), survey.dimensions.end(), dimension) == survey.dimensions.end())
    return;
  draft.soup.points = read_points(grid);
  read_cells(grid, survey, draft);
  if (dimension == 2) drop_repeated_corners(draft);
  strays = attach_by_points(draft, mesh, point_vertices, attached);
}

std::vector<FaceCell> LowerCells::attach_strays(const Mesh& mesh, std::span<const Index> patches,
                                                std::vector<Index>& point_vertices) && {
  Search search{mesh, point_vertices, std::move(attached)};
  const std::vector<Index> not_on_boundary = attach_by_position(draft, strays, true, search);
  std::erase_if(strays, [&](Index polygon) {
    return !std::binary_search(not_on_boundary.begin(), not_on_boundary.end(), polygon) &&
           !std::binary_search(patches.begin(), patches.end(), draft.origins[polygon]);
  });
  attach_by_position(draft, strays, false, search);
  std::sort(search.face_cells.begin(), search.face_cells.end(), [](const FaceCell& a, const FaceCell& b) {
    return std::pair(a.cell, a.face) < std::pair(b.cell, b.face);
  });
  return std::move(search.face_cells);
}

std::vector<FaceCell> find_face_cells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
                                      std::vector<Index>& point_vertices) {
  return LowerCells(mesh, grid, survey, point_vertices).attach_strays(mesh, {}, point_vertices);
}

}  // namespace vem
