#pragma once

#include <vtkSmartPointer.h>

#include "vem/import/polyhedron_faces.hpp"
#include "vem/mesh/cell_soup.hpp"

namespace vem {

// The steps of write_grid, for callers that add cells of their own.

/// Adds a line, a triangle, a strictly convex quadrilateral or a general polygon.
void add_polygon(std::span<const Vec3> points, std::span<const Index> loop, CellWriter& writer);
void add_cells(const CellSoup& soup, CellWriter& writer);
vtkSmartPointer<vtkUnstructuredGrid> make_grid(std::span<const Vec3> points, const CellWriter& cells,
                                               int point_type = VTK_DOUBLE);

}  // namespace vem
