#pragma once

#include "vem/problem/row_selection.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// What each row has of each face, and the polygons that show it. The selection must outlive it.
struct BoundaryParts {
  BoundaryParts(const Model& model, const RowSelection& selection);

  struct Part {
    Index face;
    Index row;
    /// None mean the whole face.
    std::span<const Simplex> simplices;
    double area;
    /// Radiation lies on top of the parts that are drawn, and a contact is drawn on its first side.
    bool is_drawn;
  };

  std::vector<Part> parts;
  /// For each face, places in `parts`.
  Lists of_faces;
  std::shared_ptr<BoundaryFaces> faces;
  /// For each polygon, its part.
  std::vector<Index> polygon_parts;
  /// For each point, its vertex, or none if it lies within a face or an edge.
  std::vector<Index> point_vertices;
  /// Those others in turn, by a part that has each and the place on its flat face.
  std::vector<std::pair<Index, Vec3>> inner_points;
};

}  // namespace vem
