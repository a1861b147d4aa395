#include "vem/element/lagrange.hpp"

#include <Eigen/QR>

#include "vem/element/quadrature.hpp"

namespace vem {
namespace {

using Rows = std::vector<std::vector<double>>;

Frame identity_frame(int dimension) {
  const std::array axes{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  return {dimension, {}, axes, {1, 1, 1}, axes};
}

void integrate_monomials(int dimension, int degree, Projections& result) {
  Simplex simplex{{Vec3{-1}, Vec3{1}}, 1};
  if (dimension > 1)
    std::copy_n(reference_corners(dimension).begin(), dimension + 1, simplex.corners.begin());
  std::vector<Vec3> points;
  std::vector<double> weights;
  SimplexRule(dimension, 2 * degree).place(simplex, points, weights);
  Matrix values;
  identity_frame(dimension).evaluate(degree, points, values);
  for (int i = 0; i < values.rows(); ++i) {
    for (int j = 0; j < values.columns(); ++j) values[i][j] *= std::sqrt(weights[i]);
  }
  multiply(result.mass, values.transposed(), values);
  result.mass_factor = result.mass;
  cholesky(result.mass_factor);
}

/// The conditions that single out a basis function among the polynomials, as rows over the monomials.
class Conditions {
 public:
  Conditions(int dimension, int degree) : frame_(identity_frame(dimension)), degree_(degree) {}

  Rows dofs;
  /// They keep the trace on an edge or face down to its order.
  Rows zeros;

  void add_value(const Vec3& point) {
    frame_.evaluate(degree_, std::span(&point, 1), scratch_);
    dofs.emplace_back(scratch_[0], scratch_[0] + scratch_.columns());
  }

  void add_edge(const Vec3& from, const Vec3& to, int order) {
    const std::vector<double> nodes = lobatto_nodes(order);
    for (int i = 1; i < order; ++i) add_value(from + (1 + nodes[i]) / 2 * (to - from));
    limit_trace(edge_frame(from, to), order);
  }

  void add_moments(const Frame& part, int order) {
    limit_trace(part, order);
    const int moments = lagrange_moments(part.dimension, order);
    if (moments == 0) return;
    Projections own;
    integrate_monomials(part.dimension, degree_, own);
    for (int i = 0; i < moments; ++i) {
      std::vector<double>& row = dofs.emplace_back(scratch_.columns(), 0);
      for (int k = i; k < scratch_.rows(); ++k) {
        for (int j = 0; j < count(row); ++j) row[j] += own.mass_factor[k][i] * scratch_[k][j];
      }
    }
  }

 private:
  /// Leaves the restriction to the part in `scratch_`.
  void limit_trace(const Frame& part, int order) {
    frame_.restrict_to(part, degree_, scratch_);
    for (int i = polynomial_count(part.dimension, order); i < scratch_.rows(); ++i)
      zeros.emplace_back(scratch_[i], scratch_[i] + scratch_.columns());
  }

  Frame frame_;
  int degree_;
  Matrix scratch_;
};

void find_basis(const Conditions& conditions, int size, Projections& result) {
  const int functions = count(conditions.dofs);
  Eigen::MatrixXd system(functions + count(conditions.zeros), size);
  result.dof_values.reset(functions, count(conditions.dofs[0]));
  for (int i = 0; i < system.rows(); ++i) {
    const std::vector<double>& row = i < functions ? conditions.dofs[i] : conditions.zeros[i - functions];
    for (int j = 0; j < size; ++j) system(i, j) = row[j];
    if (i < functions) std::copy(row.begin(), row.end(), result.dof_values[i]);
  }
  const Eigen::HouseholderQR<Eigen::MatrixXd> factors(system);
  result.l2.reset(size, functions);
  for (int j = 0; j < functions; ++j) {
    const Eigen::VectorXd coefficients = factors.solve(Eigen::VectorXd::Unit(system.rows(), j).eval());
    for (int i = 0; i < size; ++i) result.l2[i][j] = coefficients[i];
  }
  result.energy = result.l2;
}

void differentiate(int dimension, int order, Projections& result) {
  const int functions = result.l2.columns();
  const int size = polynomial_count(dimension, order - 1);
  Matrix slopes;
  monomial_gradients(identity_frame(dimension), order, result.mass_factor, slopes);
  multiply(result.gradient, slopes.view(), result.l2);
  const auto add = [&](int a, int b, Matrix& sum) {
    const MatrixView left{result.gradient[a * size], functions, size, 1, result.gradient.stride()};
    add_product(sum, left, result.gradient, 1, 0, b * size);
  };
  for (int a = 0; a < dimension; ++a) {
    for (int b = 0; b <= a; ++b) {
      Matrix& sum = result.stiffness.emplace_back();
      sum.reset(functions, functions);
      add(a, b, sum);
      if (a != b) add(b, a, sum);
    }
  }
}

Projections finish(int dimension, int order, int degree, const Conditions& conditions) {
  Projections result;
  const int size = polynomial_count(dimension, order);
  integrate_monomials(dimension, degree, result);
  find_basis(conditions, size, result);
  multiply(result.moments, result.mass.view().corner(result.mass.rows(), size), result.l2);
  differentiate(dimension, order, result);
  return result;
}

Projections make_simplex(std::span<const int> edge_orders) {
  const int dimension = edge_orders.size() == 3 ? 2 : 3;
  const int order = *std::max_element(edge_orders.begin(), edge_orders.end());
  const int degree = dimension == 2 ? highest_order : order;
  const auto corners = reference_corners(dimension);
  Conditions conditions(dimension, degree);
  for (const Vec3& corner : corners) conditions.add_value(corner);
  for (int edge = 0; edge < count(edge_orders); ++edge)
    conditions.add_edge(corners[simplex_edges[edge][0]], corners[simplex_edges[edge][1]], edge_orders[edge]);
  for (int face = 0; dimension == 3 && face < 4; ++face) {
    int face_order = 1;
    for (int edge = 0; edge < 6; ++edge) {
      if (simplex_edges[edge][0] != face && simplex_edges[edge][1] != face)
        face_order = std::max(face_order, edge_orders[edge]);
    }
    const auto [a, b, c] = simplex_faces[face];
    conditions.add_moments(simplex_frame(std::array{corners[a], corners[b], corners[c]}), face_order);
  }
  conditions.add_moments(identity_frame(dimension), order);
  return finish(dimension, order, degree, conditions);
}

}  // namespace

const Projections& edge_projections(int order) {
  static const auto edges = [] {
    std::array<Projections, highest_order> table;
    for (int k = 1; k <= highest_order; ++k) {
      Conditions conditions(1, highest_order);
      for (const double node : lobatto_nodes(k)) conditions.add_value({node});
      table[k - 1] = finish(1, k, highest_order, conditions);
    }
    return table;
  }();
  return edges[order - 1];
}

int key_of_orders(std::span<const int> edge_orders) {
  int key = 0;
  for (const int order : edge_orders) key = (highest_order + 1) * key + order;
  return key;
}

const Projections& LagrangeElements::find(std::span<const int> edge_orders) {
  const int key = key_of_orders(edge_orders);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const Projections& made = known_[key] = make_simplex(edge_orders);
  entries_ += made.mass.rows() * made.mass.rows();
  return made;
}

bool LagrangeElements::forget_if_many() {
  // About 100 MB.
  constexpr double most_entries = 1e6;
  if (entries_ < most_entries) return false;
  known_.clear();
  entries_ = 0;
  return true;
}

}  // namespace vem
