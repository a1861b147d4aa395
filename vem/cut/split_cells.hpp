#pragma once

#include <span>
#include <vector>

#include "vem/geometry/half_space.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

struct CellCut {
  Index cell = none;
  /// In 2D it should stand upright on the cell.
  HalfSpace plane;
  /// How far the plane may shift to meet vertices or to stay clear of them, as a share of the thinner of the
  /// two parts. With 0 it stays where it is.
  double slack = 0.3;
};

struct SplitMesh {
  /// Old vertices keep their numbers, and cells their order. Faces that a cut made or split are convex.
  Mesh mesh;
  /// For each cell, the old one that it is part of.
  std::vector<Index> cell_origins;
  /// For each face, the old one that it is part of, or none. It faces the same way if its first cell is part
  /// of that face's first cell, which holds whenever the old first cell had the lower number.
  std::vector<Index> face_origins;
  /// For each vertex after the old ones, the old vertices that it lies between.
  Lists vertex_origins;
  /// Their shares in its position, which follow vertex_origins.values.
  std::vector<double> vertex_weights;
  /// How many cuts were made on this rank.
  Index cuts = 0;
};

/// Cuts cells by planes. Several for one cell are applied in turn, each to all the parts so far. Neighbours
/// gain the new vertices. A cut is shifted or skipped if it would leave a sliver, or change a face or an edge
/// between ranks. All ranks must call it.
SplitMesh split_cells(const Mesh& mesh, std::span<const CellCut> cuts);

}  // namespace vem
