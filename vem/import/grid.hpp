#pragma once

#include <vtkSmartPointer.h>

#include <string>

#include "vem/base/progress.hpp"
#include "vem/import/defect.hpp"
#include "vem/mesh/cell_soup.hpp"
#include "vem/mesh/mesh.hpp"

class vtkUnstructuredGrid;

namespace vem {

struct ImportOptions {
  /// Joins points that coincide. Off keeps deliberate cracks open.
  bool weld_points = true;
  /// Leaves defective cells out of the mesh and marks them, instead of throwing. Then folded cells are not
  /// joined, nor patches imprinted.
  bool tolerate_defects = false;
  /// Some points were stored as Float32 before they were copied into this grid.
  bool rounded_to_float = false;
  Communicator communicator;
  Progress progress;
  /// Takes a slit between cells for a gap, which a row may bridge, and not for a defect.
  bool allows_slits = false;
};

/// A cell of the grid, one dimension below the mesh, that lies on a face of it: a mesher's tagged triangle or
/// line.
struct FaceCell {
  Index cell;
  Index face;
};

/// A cell of the grid that has become a part of another, because it or a neighbour was folded.
struct AbsorbedCell {
  Index cell;
  Index host;
};

/// A place on the segment between two points of the grid.
struct PointOrigin {
  Index from = none;
  Index to = none;
  double fraction = 0;
};

/// A warning of where parts meet, which is not needed if the user has asked to join them.
struct Seam {
  std::string warning;
  /// Those of this rank that it is about.
  std::vector<Index> vertices;
  std::vector<Index> cells;
};

/// A tidy mesh, and how it relates to the grid it was read from.
struct Import {
  Mesh mesh;
  /// For each cell of the mesh, the grid's cell. A triangle strip or a warped polygon gives several.
  std::vector<Index> cell_origins;
  /// For each vertex. The fraction is zero unless tidying made the vertex where two edges cross.
  std::vector<PointOrigin> point_origins;
  /// For each point of the grid, its vertex, or none if no cell of the mesh has it.
  std::vector<Index> point_vertices;
  /// In the order of the grid's cells. A cell appears once for each face that it covers.
  std::vector<FaceCell> face_cells;
  /// These two are for each cell of the grid. Ghost, hidden and empty cells have the dimension none.
  std::vector<Defect> defects;
  std::vector<std::int8_t> cell_dimensions;
  bool has_curved_cells = false;
  /// What tidying did that the user should know, the same on every rank.
  std::vector<std::string> warnings;
  /// In the order of the grid's cells, with the cells of the mesh as their hosts.
  std::vector<AbsorbedCell> absorbed_cells;
  /// Some of the warnings.
  std::vector<Seam> seams;
};

/// The one doorway from VTK. Throws Error on an empty or defective grid, and never changes it.
Import import_grid(vtkUnstructuredGrid& grid, const ImportOptions& options = {});

/// Names the first defective cell of any rank and counts the others. Empty if there is none.
std::string describe_defects(vtkUnstructuredGrid& grid, std::span<const Defect> defects,
                             const Communicator& communicator);

/// The mesh alone.
Mesh read_grid(vtkUnstructuredGrid& grid);

/// Points and cells keep their numbers. Triangles, convex quadrilaterals and tetrahedra get VTK's own types.
vtkSmartPointer<vtkUnstructuredGrid> write_grid(const Mesh& mesh);
/// The same for cells that may be untidy, which are written as they are.
vtkSmartPointer<vtkUnstructuredGrid> write_grid(const CellSoup& soup);

}  // namespace vem
