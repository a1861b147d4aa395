#pragma once

#include <vector>

#include "vem/geometry/simplices.hpp"

namespace vem {

inline constexpr int highest_quadrature_degree = 30;

/// Points strictly inside a simplex with positive weights, exact up to a degree: Gauss-Jacobi rules on the
/// cube that collapses to the simplex.
class SimplexRule {
 public:
  SimplexRule(int dimension, int degree);

  /// Replaces the points and weights by those of one simplex.
  void place(const Simplex& simplex, std::vector<Vec3>& points, std::vector<double>& weights) const;
  /// Each point's shares of the corners after the first, and its share of the measure.
  [[nodiscard]] const std::vector<Vec3>& coordinates() const { return coordinates_; }
  [[nodiscard]] const std::vector<double>& shares() const { return shares_; }

  /// Fourteen points for degree 5 in a tetrahedron, where the other rule has 27. They favour no corner.
  static SimplexRule of_fourteen_points();

 private:
  int dimension_;
  std::vector<Vec3> coordinates_;
  std::vector<double> shares_;
};

/// One that is made once for each thread.
const SimplexRule& shared_rule(int dimension, int degree);

/// The order + 1 Gauss-Lobatto nodes on [-1, 1], rising.
std::vector<double> lobatto_nodes(int order);

}  // namespace vem
