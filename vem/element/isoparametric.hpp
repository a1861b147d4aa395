#pragma once

#include <array>
#include <map>
#include <vector>
#include "vem/element/element.hpp"
#include "vem/element/quadrature.hpp"

namespace vem {

/// Turns the Lagrange element of a flat triangle or tetrahedron into that of the curved one. Its functions
/// are carried along by the bend. They are no polynomials in real space, so it has projections of its own.
class IsoparametricElements {
 public:
  /// The element must have no moments of its own. `key` names its orders.
  void bend(const CurvedSimplex& shape, int curve_degree, int key, Element& element, Projections& result);

 private:
  /// The functions at the points of a rule, and their derivatives by each share.
  struct Samples {
    SimplexRule rule;
    Matrix values;
    std::array<Matrix, 3> slopes;
  };

  const Samples& samples_for(const Element& flat, int curve_degree, int key);
  /// Moves the element's frame to its centroid, and sets its measure.
  void follow_shape(const CurvedSimplex& shape, const Samples& samples, Element& element, Matrix& slopes);

  std::map<int, Samples> known_;
  std::vector<Vec3> points_;
  /// They add up to one.
  std::vector<double> weights_;

  Matrix monomials_;
  Matrix weighted_;
};

}  // namespace vem
