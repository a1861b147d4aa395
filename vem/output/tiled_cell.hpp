#pragma once

#include <vtkType.h>

#include <functional>

#include "vem/geometry/simplices.hpp"

class vtkCell;

namespace vem::pipeline {

/// One of VTK's polygons or polyhedra as simplices, on each of which point data is linear.
class TiledCell {
 public:
  /// False if the cell has no inside, or its faces do not close and turn alike.
  bool tile(vtkCell& cell);

  /// Sets a weight for each of the cell's points. Returns the place if that is in the cell, and else a
  /// point of the cell near it.
  Vec3 interpolate(const Vec3& place, double* weights) const;

  /// Cuts a polyhedron where the heights at its points pass zero. `add_point` takes a place and its weights.
  void cut(std::span<const double> heights, const std::function<vtkIdType(const Vec3&, double*)>& add_point,
           const std::function<void(const std::array<vtkIdType, 3>&)>& add_triangle) const;

 private:
  bool tile_solid(vtkCell& cell);
  void add_weights(Index corner, double share, double* weights) const;

  int dimension_ = 0;
  Index own_points_ = 0;
  /// The cell's, and then those that the tiling adds.
  std::vector<Vec3> points_;
  /// For each added point, the weights of the cell's.
  std::vector<double> added_weights_;
  std::vector<std::array<Index, 4>> tiles_;
};

}  // namespace vem::pipeline
