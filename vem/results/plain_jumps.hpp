#pragma once

#include <array>
#include "vem/element/quadrature.hpp"
#include "vem/results/face_jumps.hpp"

namespace vem {

/// The jumps on a flat, inner triangle without a row, between cells that each have one scalar conductivity.
/// That is nearly every face of a mesh of tetrahedra, and it needs none of the general sampling.
void add_plain_jumps(const Mesh& mesh, const CellResiduals& inside, Index face, const SimplexRule& rule,
                     int lowest_order, std::array<JumpEnergy, 2>& energies);

/// The variance that the error of a cell at a face is expected to have, in proportion. `lowest_order` is that
/// of the mesh.
inline double doubt_of(const CellResiduals::Cell& cell, int dimension, double area, double measure,
                       int lowest_order) {
  // The error grows with a cell's size and flatness, and falls with its order.
  const double size = cell.radius * cell.radius / (dimension == 2 ? area * area : area);
  constexpr double gain_of_an_order = 0.1;
  double doubt = cell.radius * area / measure;
  for (int k = 0; k < cell.lowest_order; ++k) doubt *= k < lowest_order ? size : gain_of_an_order;
  return doubt;
}

}  // namespace vem
