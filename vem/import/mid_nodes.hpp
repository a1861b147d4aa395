#pragma once

#include <vtkSmartPointer.h>

#include <map>
#include <vector>

#include "vem/import/curved_sides.hpp"
#include "vem/import/polyhedron_faces.hpp"

// VTK has no curved polygon or polyhedron. So the middle of each edge of a bent face is written as one more
// vertex, a bent triangle as four flat ones, and a point array marks those vertices. Any filter or file
// format that keeps point arrays then keeps the shape.
namespace vem {

inline constexpr const char* mid_node_array = "vem:MidNode";

/// Lists the cells and faces of a mesh for a grid.
class MidNodeWriter {
 public:
  /// The mesh must outlive it.
  explicit MidNodeWriter(const Mesh& mesh);

  void add_cells(CellWriter& writer) const;
  /// As a boundary cell.
  void add_face(Index face, CellWriter& writer) const;
  /// Lengthens the point arrays of a grid that has them for the mesh's vertices, and adds the marks.
  void finish(vtkUnstructuredGrid& grid) const;

  /// The mesh's, and then the mid-nodes.
  std::vector<Vec3> points;

 private:
  [[nodiscard]] Index node_between(Index from, Index to) const;

  const Mesh& mesh_;
  std::map<std::array<Index, 2>, Index> nodes_;
};

/// Takes marked vertices out of the draft's cells, and returns the edges that they bend. If a filter has
/// spoilt their pattern on any rank, it changes nothing and returns none.
std::vector<BentSide> fold_mid_nodes(vtkUnstructuredGrid& grid, Draft& draft,
                                     const Communicator& communicator);

}  // namespace vem
