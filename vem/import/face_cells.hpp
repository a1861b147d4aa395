#pragma once

#include "vem/import/grid.hpp"
#include "vem/import/grid_cells.hpp"

namespace vem {

/// How far a polygon's corners are from the plane through its first.
double warp(std::span<const Vec3> points, std::span<const Index> loop);

/// Whether a point lies on a segment or a polygon, to within the margin and the polygon's own warp.
bool lies_on(std::span<const Vec3> points, std::span<const Index> loop, const Vec3& point, double margin);

/// A grid's cells of one dimension less than the mesh, on their way to the faces that they lie on.
struct LowerCells {
  /// Attaches those that have the very vertices of a face.
  LowerCells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
             std::span<const Index> point_vertices);

  /// Attaches the strays by position, to outer faces if they lie on any. Those of the grid's cells that are
  /// `patches`, in rising order, take inner faces too.
  std::vector<FaceCell> attach_strays(const Mesh& mesh, std::span<const Index> patches,
                                      std::vector<Index>& point_vertices) &&;

  Draft draft;
  std::vector<FaceCell> attached;
  /// The polygons of the draft that are not attached.
  std::vector<Index> strays;
};

/// Finds the faces that a grid's cells of one dimension less lie on: by their points where that works, and
/// else by position. `point_vertices` gives each point's vertex or none, and gains those that only these
/// cells have.
std::vector<FaceCell> find_face_cells(const Mesh& mesh, vtkUnstructuredGrid& grid, const GridSurvey& survey,
                                      std::vector<Index>& point_vertices);

}  // namespace vem
