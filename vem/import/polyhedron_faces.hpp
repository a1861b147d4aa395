#pragma once

#include <vtkType.h>

#include "vem/base/lists.hpp"

class vtkDataSet;
class vtkUnstructuredGrid;

namespace vem {

// Everything that depends on how VTK stores the faces of polyhedra, which changed in ParaView 5.13, is behind
// this file.

/// Appends the faces of a VTK_POLYHEDRON. Returns false if the grid's face arrays are corrupt, and throws if
/// this ParaView's reader has dropped them. Several threads may call it at once.
bool append_polyhedron_faces(vtkUnstructuredGrid& grid, vtkIdType cell, Lists& faces);

/// Whether this ParaView's Clip garbles other cells that follow polyhedra in a grid.
bool clip_needs_uniform_cells();

/// Whether a cell is a voxel or a pixel that is not along the axes, as VTK takes it to be.
bool is_turned_box(vtkDataSet& data, vtkIdType cell);

/// Collects cells of any type and hands them to a grid in one step.
class CellWriter {
 public:
  void add(int type, std::span<const Index> points);
  /// A polyhedron with the given points, bounded by faces `first` up to `last`.
  void add_polyhedron(std::span<const Index> points, const Lists& faces, Index first, Index last);
  /// A cell of any data set, with each point p renumbered as new_points[p]. A turned box becomes a
  /// hexahedron or a quadrilateral.
  void add_copy(vtkDataSet& data, vtkIdType cell, std::span<const Index> new_points);
  /// If there is a polyhedron, turns the other linear solids into polyhedra, and quadrilaterals into
  /// polygons.
  void make_uniform();
  void write(vtkUnstructuredGrid& grid) const;

 private:
  std::vector<unsigned char> types_;
  Lists points_;
  std::vector<Index> first_faces_{0};
  Lists faces_;
};

}  // namespace vem
