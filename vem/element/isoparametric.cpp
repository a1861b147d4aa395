#include "vem/element/isoparametric.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

namespace vem {

const IsoparametricElements::Samples& IsoparametricElements::samples_for(const Element& flat,
                                                                         int curve_degree, int key) {
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  const int dimension = flat.frame.dimension;
  const int degree = std::max(2 * flat.order + 1, dimension * (curve_degree - 1));
  Samples made{dimension == 3 && degree <= 5 ? SimplexRule::of_fourteen_points()
                                             : SimplexRule(dimension, degree)};
  const auto corners = reference_corners(dimension);
  Simplex reference;
  std::copy(corners.begin(), corners.end(), reference.corners.begin());
  made.rule.place(reference, points_, weights_);
  simplex_frame(corners).evaluate(flat.order, points_, monomials_);
  multiply(made.values, monomials_.view(), flat.projections->l2);
  const auto list = monomials(dimension, flat.order);
  for (int share = 0; share < dimension; ++share) {
    const Vec3 along = corners[share + 1] - corners[0];
    weighted_.reset(count(points_), count(list));
    for (int i = 0; i < count(points_); ++i) {
      for (int j = 1; j < count(list); ++j) {
        for (int axis = 0; axis < dimension; ++axis) {
          if (list[j].lowered[axis] != none)
            weighted_[i][j] += along[axis] * list[j].powers[axis] * monomials_[i][list[j].lowered[axis]];
        }
      }
    }
    multiply(made.slopes[share], weighted_.view(), flat.projections->l2);
  }
  constexpr std::size_t most_kept = 2000;
  if (known_.size() > most_kept) known_.clear();
  return known_.emplace(key, std::move(made)).first->second;
}

void IsoparametricElements::follow_shape(const CurvedSimplex& shape, const Samples& samples, Element& element,
                                         Matrix& slopes) {
  Frame& frame = element.frame;
  const int dimension = frame.dimension;
  const int size = count(samples.rule.shares());
  const int functions = count(element.dofs);
  points_.resize(size);
  weights_.resize(size);
  slopes.reset(dimension * size, functions);
  double growth = 0;
  Vec3 shift;
  for (int i = 0; i < size; ++i) {
    const CurvedSimplex::Jet jet = shape.jet(samples.rule.coordinates()[i]);
    points_[i] = jet.point;
    growth += weights_[i] = samples.rule.shares()[i] * shape.stretch(jet);
    shift += weights_[i] * (jet.point - frame.origin);
    const auto& [a, b, own_c] = jet.tangents;
    const Vec3 c = dimension == 3 ? own_c : cross(a, b);
    const double inverse = 1 / dot(cross(a, b), c);
    const std::array gradients{inverse * cross(b, c), inverse * cross(c, a), inverse * cross(a, b)};
    for (int axis = 0; axis < dimension; ++axis) {
      double* row = slopes[axis * size + i];
      for (int share = 0; share < dimension; ++share) {
        const double factor = dot(gradients[share], frame.tangents[axis]);
        const double* own = samples.slopes[share][i];
        for (int j = 0; j < functions; ++j) row[j] += factor * own[j];
      }
    }
  }
  for (double& weight : weights_) weight /= growth;
  frame.origin += shift / growth;
  element.measure *= growth;
}

void IsoparametricElements::bend(const CurvedSimplex& shape, int curve_degree, int key, Element& element,
                                 Projections& result) {
  const Projections& flat = *element.projections;
  const Frame flat_frame = element.frame;
  const int dimension = flat_frame.dimension;
  const int functions = count(element.dofs);
  const Samples& samples = samples_for(element, curve_degree, key);
  follow_shape(shape, samples, element, result.slopes);
  element.projections = &result;

  element.frame.evaluate(element.order, points_, monomials_);
  const int size = monomials_.columns();
  weighted_ = monomials_;
  for (int i = 0; i < weighted_.rows(); ++i) {
    for (int j = 0; j < size; ++j) weighted_[i][j] *= weights_[i];
  }
  multiply(result.mass, weighted_.transposed(), monomials_);
  result.mass_factor = result.mass;
  cholesky(result.mass_factor);
  multiply(result.moments, weighted_.transposed(), samples.values);
  result.l2 = result.moments;
  solve_lower(result.mass_factor, size, result.l2);
  solve_upper(result.mass_factor, size, result.l2);
  const int lower = polynomial_count(dimension, element.order - 1);
  result.gradient.reset(dimension * lower, functions);
  for (int axis = 0; axis < dimension; ++axis) {
    add_product(result.gradient, weighted_.transposed().corner(lower, weighted_.rows()), result.slopes, 1,
                axis * lower, axis * weighted_.rows());
    solve_lower(result.mass_factor, lower, result.gradient, axis * lower);
  }
  for (int i = 0; i < weighted_.rows(); ++i) {
    const double root = std::sqrt(std::max(weights_[i], 0.0));
    for (int axis = 0; axis < dimension; ++axis) {
      double* row = result.slopes[axis * weighted_.rows() + i];
      for (int j = 0; j < functions; ++j) row[j] *= root;
    }
  }

  // A moment's place is a mean place. That is near enough, since only the linear monomials are asked for.
  points_.clear();
  for (int j = 0; j < functions; ++j) {
    Vec3 node = flat_frame.origin;
    for (int axis = 0; axis < dimension; ++axis)
      node += flat.dof_values[j][axis + 1] * flat_frame.tangents[axis];
    points_.push_back(shape.moved(node));
  }
  element.frame.evaluate(1, points_, result.dof_values);
}

}  // namespace vem
