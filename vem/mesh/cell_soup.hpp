#pragma once

#include "vem/mesh/mesh.hpp"

namespace vem {

/// Cells as files and generators list them: each on its own, with nothing checked or shared but the points.
struct CellSoup {
  int dimension = 0;
  std::vector<Vec3> points;
  /// 2D: the cells. 3D: the faces of the first cell, then those of the second, and so on.
  Lists polygons;
  /// 3D only: cell c has polygons first_polygon[c] up to first_polygon[c + 1].
  std::vector<Index> first_polygon{0};

  [[nodiscard]] Index cell_count() const {
    return dimension == 2 ? polygons.size() : count(first_polygon) - 1;
  }
  /// The polygons of a cell are those from begin(cell) up to begin(cell + 1).
  [[nodiscard]] Index begin(Index cell) const { return dimension == 2 ? cell : first_polygon[cell]; }
  /// The corners of all those polygons, one polygon after another.
  [[nodiscard]] std::span<const Index> corners(Index cell) const {
    const Index* values = polygons.values.data();
    return {values + polygons.offsets[begin(cell)], values + polygons.offsets[begin(cell + 1)]};
  }
  /// Ends the polyhedron made of the polygons added since the last one.
  void close_polyhedron() { first_polygon.push_back(polygons.size()); }
};

/// Finds the shared faces of a tidy soup: one that conforms, uses all its points and has outward faces.
/// Points and cells keep their numbers. Anything less tidy goes through import_grid.
Mesh connect(CellSoup soup);

/// Lists each cell with its faces turned outwards.
CellSoup disconnect(const Mesh& mesh);

/// Replaces `vertices` by the distinct corners of a cell, in order of first appearance.
void distinct_corners(const CellSoup& soup, Index cell, std::vector<Index>& vertices);

}  // namespace vem
