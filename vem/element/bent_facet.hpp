#pragma once

#include <vector>
#include "vem/element/element.hpp"

namespace vem {

/// What a curved facet gives to the integrals of its cell, by quadrature. The facet's functions are those of
/// its flat twin, carried along by the bend. The cell's monomials are those of real space.
class BentFacet {
 public:
  /// For the first `degree` orders of the cell's monomials.
  void sample(const Element& cell, const Facet& facet, int degree);

  /// Adds the sum that Euler's theorem turns into the mass matrix, on and below its diagonal.
  void add_mass(const Element& cell, Matrix& mass);
  /// Adds the boundary term of ∫ m ∂φ.
  void add_gradient(const Element& cell, const int* columns, Matrix& gradient);
  /// Adds the integrals of φ and of m over the twin.
  void add_anchors(const int* columns, Matrix& of_functions, Matrix& of_monomials) const;
  void set_dof_values(const Element& cell, const Facet& facet, int degree, const int* columns,
                      Matrix& dof_values);

 private:
  std::vector<Vec3> flat_points_;
  std::vector<Vec3> points_;
  /// Both are over the cell's measure: the twin's measure for each point, and the true one along its normal.
  std::vector<double> weights_;
  std::vector<Vec3> vectors_;
  /// A row for each point: the cell's monomials, the facet's, and its functions.
  Matrix monomials_;
  Matrix own_monomials_;
  Matrix functions_;
  Matrix weighted_;
  Matrix product_;
};

}  // namespace vem
