#include "vem/mesh/cell_soup.hpp"

#include <algorithm>

#include "vem/base/threads.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

void distinct_corners(const CellSoup& soup, Index cell, std::vector<Index>& vertices) {
  vertices.clear();
  for (const Index corner : soup.corners(cell)) {
    if (std::find(vertices.begin(), vertices.end(), corner) == vertices.end()) vertices.push_back(corner);
  }
}

Mesh connect(CellSoup& soup, const Sides& sides) {
  const Index cells = soup.cell_count();
  const auto makes_face = [&](Index side) { return sides.twin(side) == none || sides.twin(side) > side; };
  Mesh mesh{soup.dimension};

  // Each run of cells numbers the faces that it meets first, from a start that a first pass counts.
  const Index runs = (cells + light_grain - 1) / light_grain;
  std::vector<Index> first_face(runs + 1, 0);
  std::vector<std::int64_t> first_corner(runs + 1, 0);
  parallel_runs(cells, light_grain, [&](Index first, Index last, int /*thread*/) {
    Index faces = 0;
    Index corners = 0;
    for (Index side = sides.begin(first); side < sides.begin(last); ++side) {
      faces += makes_face(side) ? 1 : 0;
      corners += makes_face(side) ? count(sides[side]) : 0;
    }
    first_face[first / light_grain + 1] = faces;
    first_corner[first / light_grain + 1] = corners;
  });
  std::partial_sum(first_face.begin(), first_face.end(), first_face.begin());
  std::partial_sum(first_corner.begin(), first_corner.end(), first_corner.begin());

  mesh.face_vertices.offsets.resize(first_face.back() + 1);
  mesh.face_vertices.values.resize(first_corner.back());
  mesh.face_cells.resize(first_face.back());
  mesh.cell_faces.offsets.resize(cells + 1);
  mesh.cell_faces.values.resize(sides.size());
  parallel_runs(cells, light_grain, [&](Index first, Index last, int /*thread*/) {
    Index face = first_face[first / light_grain];
    std::int64_t corner = first_corner[first / light_grain];
    for (Index cell = first; cell < last; ++cell) {
      mesh.cell_faces.offsets[cell + 1] = sides.begin(cell + 1);
      for (Index side = sides.begin(cell); side < sides.begin(cell + 1); ++side) {
        if (!makes_face(side)) continue;
        for (const Index vertex : sides[side]) mesh.face_vertices.values[corner++] = vertex;
        mesh.face_vertices.offsets[face + 1] = corner;
        mesh.face_cells[face] = {cell, none};
        mesh.cell_faces.values[side] = face++;
      }
    }
  });
  parallel_for(cells, light_grain, [&](Index cell, int /*thread*/) {
    for (Index side = sides.begin(cell); side < sides.begin(cell + 1); ++side) {
      if (makes_face(side)) continue;
      const Index face = mesh.cell_faces.values[sides.twin(side)];
      mesh.cell_faces.values[side] = face;
      mesh.face_cells[face][1] = cell;
    }
  });

  if (soup.dimension == 2) {
    mesh.cell_vertices = soup.polygons;
  } else {
    PerThread<std::vector<Index>> vertices;
    mesh.cell_vertices = parallel_lists(cells, light_grain, [&](Index cell, Lists& lists, int thread) {
      distinct_corners(soup, cell, vertices[thread]);
      lists.push_back(vertices[thread]);
    });
  }
  mesh.points = std::move(soup.points);
  return mesh;
}

Mesh connect(CellSoup soup) {
  const Sides sides(soup);
  if (!sides.clashing().empty()) {
    fail("Cell ", sides.cell(sides.clashing()[0]),
         " does not fit its neighbours. Read the mesh through import_grid.");
  }
  double extent = 0;
  for (const Vec3& point : soup.points)
    extent = std::max({extent, std::abs(point.x), std::abs(point.y), std::abs(point.z)});
  Mesh mesh = connect(soup, sides);
  mesh.precision = extent * std::numeric_limits<double>::epsilon();
  return mesh;
}

CellSoup disconnect(const Mesh& mesh) {
  if (mesh.dimension == 2) return {2, mesh.points, mesh.cell_vertices};
  CellSoup soup{3, mesh.points};
  soup.polygons =
      parallel_lists(mesh.cell_count(), light_grain, [&](Index cell, Lists& faces, int /*thread*/) {
        for (const Index face : mesh.cell_faces[cell]) {
          faces.push_back(mesh.face_vertices[face]);
          const auto loop = faces[faces.size() - 1];
          if (!mesh.points_outward(face, cell)) std::reverse(loop.begin() + 1, loop.end());
        }
      });
  soup.first_polygon.assign(mesh.cell_faces.offsets.begin(), mesh.cell_faces.offsets.end());
  return soup;
}

}  // namespace vem
