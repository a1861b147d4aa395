#pragma once

#include "vem/problem/conductivity.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Finds the heat flux of each cell as a polynomial, on one thread.
class FluxProjector {
 public:
  FluxProjector(const Model& model, const SolveOptions& options, const Moment& moment);

  /// Fills the cell's `fluxes`, and the `interfaces` of the faces of which it is the first cell. Columns 1 to
  /// 3 of `gradient` have the coefficients of ∇u along the element's axes.
  void add(Index cell, const Element& element, const Matrix& gradient, CellPolynomials& polynomials);

 private:
  /// K in a cell, close to one of its faces.
  LocalConductivity beside(Index face, Index cell);
  bool is_interface(Index face);

  const Mesh& mesh_;

  Conductivity conductivity_;
  Integrator integrator_;
  Matrix weighted_;
};

}  // namespace vem
