#include "vem/element/bent_facet.hpp"

#include <algorithm>
#include "vem/element/quadrature.hpp"

namespace vem {

void BentFacet::sample(const Element& cell, const Facet& facet, int degree) {
  const CurvedSimplex& bend = *facet.bend;
  const Element& side = facet.element;
  int curve = 2;
  for (const auto& [powers, vector] : bend.terms) curve = std::max(curve, powers[0] + powers[1] + powers[2]);
  // The patch test needs the first, and the mass matrix about the second.
  const int needed = std::max(curve * degree, 2 * degree + 1) + bend.dimension * (curve - 1);
  const SimplexRule& rule = shared_rule(bend.dimension, needed);
  rule.place({bend.corners, side.measure / cell.measure}, flat_points_, weights_);
  points_.clear();
  vectors_.clear();
  for (Index i = 0; i < count(weights_); ++i) {
    const CurvedSimplex::Jet jet = bend.jet(rule.coordinates()[i]);
    points_.push_back(jet.point);
    vectors_.push_back(weights_[i] * bend.stretched_normal(jet, facet.outward_normal));
  }
  cell.frame.evaluate(degree, points_, monomials_);
  side.frame.evaluate(side.order, flat_points_, own_monomials_);
  multiply(functions_, own_monomials_.view(), side.projections->l2);
}

void BentFacet::add_mass(const Element& cell, Matrix& mass) {
  weighted_ = monomials_;
  for (Index i = 0; i < count(points_); ++i) {
    const double cone = dot(points_[i] - cell.frame.origin, vectors_[i]);
    for (int j = 0; j < weighted_.columns(); ++j) weighted_[i][j] *= cone;
  }
  add_lower_product(mass, monomials_, weighted_);
}

void BentFacet::add_gradient(const Element& cell, const int* columns, Matrix& gradient) {
  const int size = gradient.rows() / cell.frame.dimension;
  weighted_.reset(count(points_), gradient.rows());
  for (Index i = 0; i < count(points_); ++i) {
    for (int axis = 0; axis < cell.frame.dimension; ++axis) {
      const double across = dot(cell.frame.axes[axis], vectors_[i]);
      for (int j = 0; j < size; ++j) weighted_[i][axis * size + j] = across * monomials_[i][j];
    }
  }
  multiply(product_, weighted_.transposed(), functions_);
  for (int i = 0; i < gradient.rows(); ++i) {
    for (int j = 0; j < product_.columns(); ++j) gradient[i][columns[j]] += product_[i][j];
  }
}

void BentFacet::add_anchors(const int* columns, Matrix& of_functions, Matrix& of_monomials) const {
  for (Index i = 0; i < count(points_); ++i) {
    for (int j = 0; j < functions_.columns(); ++j)
      of_functions[0][columns[j]] += weights_[i] * functions_[i][j];
    for (int j = 0; j < monomials_.columns(); ++j) of_monomials[0][j] += weights_[i] * monomials_[i][j];
  }
}

void BentFacet::set_dof_values(const Element& cell, const Facet& facet, int degree, const int* columns,
                               Matrix& dof_values) {
  const Element& side = facet.element;
  const int values = count(side.dofs) - facet.moment_count;
  weighted_.reset(count(weights_), facet.moment_count);
  for (Index i = 0; i < count(weights_); ++i) {
    for (int j = 0; j < facet.moment_count; ++j)
      weighted_[i][j] = weights_[i] * cell.measure / side.measure * own_monomials_[i][j];
  }
  multiply(product_, weighted_.transposed(), monomials_);
  solve_lower(side.projections->mass_factor, facet.moment_count, product_);
  for (int i = 0; i < facet.moment_count; ++i)
    std::copy_n(product_[i], product_.columns(), dof_values[columns[values + i]]);

  points_.clear();
  for (int i = 0; i < values; ++i) {
    Vec3 node = side.frame.origin;
    for (int axis = 0; axis < side.frame.dimension; ++axis)
      node += side.projections->dof_values[i][axis + 1] * side.frame.tangents[axis];
    points_.push_back(facet.bend->moved(node));
  }
  cell.frame.evaluate(degree, points_, product_);
  for (int i = 0; i < values; ++i) std::copy_n(product_[i], product_.columns(), dof_values[columns[i]]);
}

}  // namespace vem
