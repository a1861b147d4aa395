#include <vtkUnstructuredGrid.h>

#include "vem/geometry/polygon.hpp"
#include "vem/import/grid.hpp"
#include "vem/import/write_grid.hpp"

namespace vem {
namespace {

/// Whether four triangles close, so that VTK_TETRA says the same as they do.
bool is_tetrahedron(const CellSoup& soup, Index cell, std::span<const Index> vertices) {
  const auto corners = soup.corners(cell);
  if (vertices.size() != 4 || corners.size() != 12 || soup.begin(cell + 1) - soup.begin(cell) != 4)
    return false;
  for (Index face = soup.begin(cell); face < soup.begin(cell + 1); ++face) {
    const auto loop = soup.polygons[face];
    if (loop.size() != 3 || loop[0] == loop[1] || loop[1] == loop[2] || loop[2] == loop[0]) return false;
  }
  return std::all_of(vertices.begin(), vertices.end(),
                     [&](Index vertex) { return std::count(corners.begin(), corners.end(), vertex) == 3; });
}

}  // namespace

void add_polygon(std::span<const Vec3> points, std::span<const Index> loop, CellWriter& writer) {
  if (loop.size() == 2) return writer.add(VTK_LINE, loop);
  if (loop.size() == 3) return writer.add(VTK_TRIANGLE, loop);
  bool is_quad = loop.size() == 4 && is_convex(points, loop, 0);
  for (std::size_t i = 0; is_quad && i < 4; ++i) {
    is_quad = !is_straight(points[loop[i]], points[loop[(i + 1) % 4]], points[loop[(i + 2) % 4]], 0);
  }
  writer.add(is_quad ? VTK_QUAD : VTK_POLYGON, loop);
}

void add_cells(const CellSoup& soup, CellWriter& writer) {
  std::vector<Index> vertices;
  for (Index cell = 0; cell < soup.cell_count(); ++cell) {
    if (soup.dimension == 2) {
      add_polygon(soup.points, soup.polygons[cell], writer);
      continue;
    }
    distinct_corners(soup, cell, vertices);
    if (is_tetrahedron(soup, cell, vertices)) {
      const Vec3 base = area_vector(soup.points, std::span(vertices).first(3));
      if (dot(base, soup.points[vertices[3]] - soup.points[vertices[0]]) < 0)
        std::swap(vertices[1], vertices[2]);
      writer.add(VTK_TETRA, vertices);
    } else {
      writer.add_polyhedron(vertices, soup.polygons, soup.begin(cell), soup.begin(cell + 1));
    }
  }
}

vtkSmartPointer<vtkUnstructuredGrid> make_grid(std::span<const Vec3> points, const CellWriter& cells,
                                               int point_type) {
  vtkNew<vtkPoints> coordinates;
  coordinates->SetDataType(point_type);
  coordinates->SetNumberOfPoints(count(points));
  for (Index i = 0; i < count(points); ++i) coordinates->SetPoint(i, points[i].x, points[i].y, points[i].z);
  auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
  grid->SetPoints(coordinates);
  cells.write(*grid);
  return grid;
}

vtkSmartPointer<vtkUnstructuredGrid> write_grid(const CellSoup& soup) {
  CellWriter cells;
  add_cells(soup, cells);
  return make_grid(soup.points, cells);
}

vtkSmartPointer<vtkUnstructuredGrid> write_grid(const Mesh& mesh) { return write_grid(disconnect(mesh)); }

}  // namespace vem
