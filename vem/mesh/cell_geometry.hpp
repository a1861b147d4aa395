#pragma once

#include <optional>

#include "vem/geometry/box.hpp"
#include "vem/geometry/simplices.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// The measure of a face times its unit normal, which leaves the face's first cell. In 2D the normal lies in
/// that cell's plane.
Vec3 face_vector(const Mesh& mesh, Index face);
Vec3 face_centroid(const Mesh& mesh, Index face);

/// The integrals of 1, x and x xᵀ over a cell, the last two about its centroid.
struct CellMoments {
  double measure = 0;
  Vec3 centroid;
  /// The rows of the second moment, divided by the measure.
  std::array<Vec3, 3> covariance;
};

CellMoments polygon_moments(std::span<const Vec3> points, std::span<const Index> loop);
CellMoments cell_moments(const Mesh& mesh, Index cell);
double cell_measure(const Mesh& mesh, Index cell);

/// Replaces `simplices` by ones that tile the cell and lie inside it.
void tile_cell(const Mesh& mesh, Index cell, std::vector<Simplex>& simplices);

/// A point from which every face of the cell is seen from within, unless the cell is not star-shaped.
std::optional<Vec3> star_centre(const Mesh& mesh, Index cell);

/// Round the vertices of all ranks, which must all call it.
Box whole_box(const Mesh& mesh);

/// The cells in an order that keeps neighbours close together.
std::vector<Index> cells_in_spatial_order(const Mesh& mesh, int depth = 0);

}  // namespace vem
