#include "vem/element/projector.hpp"

#include <algorithm>

#include "vem/element/quadrature.hpp"

namespace vem {

Projections edge_projections(int order) {
  const int size = order + 1;
  const std::vector<double> nodes = lobatto_nodes(order);
  Projections edge;
  for (Matrix* matrix : {&edge.mass, &edge.dof_values, &edge.l2}) matrix->reset(size, size);
  for (int j = 0; j < size; ++j) {
    for (int i = 0; i < size; ++i) {
      edge.mass[i][j] = (i + j) % 2 == 0 ? 1.0 / (i + j + 1) : 0;
      edge.dof_values[i][j] = std::pow(nodes[i], j);
    }
    // Multiplies out the Lagrange polynomial of node j.
    edge.l2[0][j] = 1;
    for (int root = 0; root < size; ++root) {
      if (root == j) continue;
      for (int i = order; i >= 0; --i) {
        edge.l2[i][j] =
            ((i > 0 ? edge.l2[i - 1][j] : 0) - nodes[root] * edge.l2[i][j]) / (nodes[j] - nodes[root]);
      }
    }
  }
  multiply(edge.moments, edge.mass.view(), edge.l2);
  return edge;
}

void Projector::build(const Frame& frame, double measure, std::span<const Facet> facets, Index first_own,
                      std::vector<Index>& dofs, Projections& result) {
  const int dimension = frame.dimension;
  const auto list = monomials(dimension, order_);
  const int size = count(list);
  const int gradient_size = polynomial_count(dimension, order_ - 1);
  const int own = entity_dofs(dimension, order_);

  dofs.clear();
  for (const Facet& facet : facets)
    dofs.insert(dofs.end(), facet.element.dofs.begin(), facet.element.dofs.end());
  for (int i = 0; i < own; ++i) dofs.push_back(first_own + i);
  std::sort(dofs.begin(), dofs.end());
  dofs.erase(std::unique(dofs.begin(), dofs.end()), dofs.end());

  result.mass.reset(size, size);
  result.moments.reset(size, count(dofs));
  result.dof_values.reset(count(dofs), size);
  gradient_.reset(dimension * gradient_size, count(dofs));
  anchor_of_functions_.reset(1, count(dofs));
  anchor_of_monomials_.reset(1, size);
  for (const Facet& facet : facets) add_facet(frame, measure, facet, dofs, result);
  // Euler: a homogeneous polynomial of degree p integrates to ∮ p x·n / (dimension + p).
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j)
      result.mass[j][i] = result.mass[i][j] /= dimension + list[i].degree + list[j].degree;
  }
  factor_ = result.mass;
  cholesky(factor_);
  if (own > 0) add_own_moments(frame, column_of(dofs, first_own), result);
  project_energy(frame, result);
  project_l2(frame, result);
  for (int axis = 0; axis < dimension; ++axis)
    solve_lower(factor_, gradient_size, gradient_, axis * gradient_size);
}

void Projector::add_facet(const Frame& frame, double measure, const Facet& facet, std::span<const Index> dofs,
                          Projections& result) {
  const Element& side = facet.element;
  const Projections& known = *side.projections;
  const int size = result.mass.rows();
  const int gradient_size = gradient_.rows() / frame.dimension;
  const double weight = side.measure / measure;
  columns_.clear();
  for (const Index dof : side.dofs) columns_.push_back(column_of(dofs, dof));
  frame.restrict_to(side.frame, order_, restriction_);

  multiply(product_, known.mass.view(), restriction_);
  add_product(result.mass, restriction_.transposed(), product_,
              weight * dot(side.frame.origin - frame.origin, facet.outward_normal));
  if (order_ == 1) {
    for (int j = 0; j < size; ++j) anchor_of_monomials_[0][j] += weight * product_[0][j];
    for (int j = 0; j < count(columns_); ++j)
      anchor_of_functions_[0][columns_[j]] += weight * known.moments[0][j];
  }

  multiply(product_, known.dof_values.view(), restriction_);
  for (int i = 0; i < count(columns_); ++i) std::copy_n(product_[i], size, result.dof_values[columns_[i]]);

  // The boundary term of ∫ m ∂φ, integrated by parts.
  multiply(
      product_,
      restriction_.transposed().corner(gradient_size, polynomial_count(side.frame.dimension, order_ - 1)),
      known.moments);
  for (int axis = 0; axis < frame.dimension; ++axis) {
    const double component = weight * dot(frame.axes[axis], facet.outward_normal);
    for (int i = 0; i < gradient_size; ++i) {
      double* row = gradient_[axis * gradient_size + i];
      for (int j = 0; j < count(columns_); ++j) row[columns_[j]] += component * product_[i][j];
    }
  }
}

void Projector::add_own_moments(const Frame& frame, int first_column, Projections& result) {
  const auto list = monomials(frame.dimension, order_);
  const int own = entity_dofs(frame.dimension, order_);
  const int gradient_size = gradient_.rows() / frame.dimension;
  for (int i = 0; i < own; ++i) {
    std::copy_n(factor_[i], i + 1, result.moments[i] + first_column);
    for (int j = i; j < count(list); ++j) result.dof_values[first_column + i][j] = factor_[j][i];
  }
  // The inner term of ∫ m ∂φ.
  for (int axis = 0; axis < frame.dimension; ++axis) {
    for (int i = 1; i < gradient_size; ++i) {
      if (list[i].lowered[axis] == none) continue;
      const double* moments = result.moments[list[i].lowered[axis]];
      double* row = gradient_[axis * gradient_size + i];
      for (int j = first_column; j < first_column + own; ++j)
        row[j] -= list[i].powers[axis] * frame.scales[axis] * moments[j];
    }
  }
  std::copy_n(result.moments[0], result.moments.columns(), anchor_of_functions_[0]);
  std::copy_n(result.mass[0], list.size(), anchor_of_monomials_[0]);
}

void Projector::project_energy(const Frame& frame, const Projections& result) {
  const auto list = monomials(frame.dimension, order_);
  const int size = count(list);
  const int functions = gradient_.columns();
  const int gradient_size = gradient_.rows() / frame.dimension;
  energy_.reset(size, functions);
  stiffness_.reset(size - 1, size - 1);
  for (int i = 1; i < size; ++i) {
    for (int axis = 0; axis < frame.dimension; ++axis) {
      const int lowered = list[i].lowered[axis];
      if (lowered == none) continue;
      const double slope = list[i].powers[axis] * frame.scales[axis];
      const double* moments = gradient_[axis * gradient_size + lowered];
      double* row = energy_[i];
      for (int j = 0; j < functions; ++j) row[j] += slope * moments[j];
      for (int j = 1; j <= i; ++j) {
        if (list[j].lowered[axis] == none) continue;
        stiffness_[i - 1][j - 1] +=
            slope * list[j].powers[axis] * frame.scales[axis] * result.mass[lowered][list[j].lowered[axis]];
      }
    }
  }
  cholesky(stiffness_);
  solve_lower(stiffness_, size - 1, energy_, 1);
  solve_upper(stiffness_, size - 1, energy_, 1);
  add_product(anchor_of_functions_, anchor_of_monomials_.view(), energy_, -1);
  for (int j = 0; j < functions; ++j) energy_[0][j] = anchor_of_functions_[0][j] / anchor_of_monomials_[0][0];
}

void Projector::project_l2(const Frame& frame, Projections& result) {
  const int size = result.mass.rows();
  const int functions = energy_.columns();
  const int own = entity_dofs(frame.dimension, order_);
  // Enhancement: the moments that are not DOFs are those of Π∇φ. So Π⁰ - Π∇ depends on the others alone.
  multiply(product_, result.mass.view(), energy_);
  for (int i = own; i < size; ++i) std::copy_n(product_[i], functions, result.moments[i]);
  if (order_ <= 2) {
    result.l2 = energy_;
    return;
  }
  result.l2.reset(size, functions);
  for (int i = 1; i < own; ++i) {
    for (int j = 0; j < functions; ++j) result.l2[i][j] = result.moments[i][j] - product_[i][j];
  }
  solve_lower(factor_, size, result.l2);
  solve_upper(factor_, size, result.l2);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < functions; ++j) result.l2[i][j] += energy_[i][j];
  }
}

void Projector::build_linear_simplex(const Frame& frame, std::span<const Vec3> corners, Projections& result) {
  const int dimension = frame.dimension;
  const int size = dimension + 1;
  frame.evaluate(1, corners, result.dof_values);
  std::array<Vec3, 3> edges{Vec3{}, Vec3{}, Vec3{0, 0, 1}};
  for (int i = 0; i < dimension; ++i)
    edges[i] = frame.coordinates(corners[i + 1]) - frame.coordinates(corners[0]);
  const double determinant = dot(edges[0], cross(edges[1], edges[2]));

  energy_.reset(size, size);
  gradient_.reset(dimension, size);
  std::fill_n(energy_[0], size, 1.0 / size);
  for (int j = 1; j < size; ++j) {
    const Vec3 slope = cross(edges[j % 3], edges[(j + 1) % 3]) / determinant;
    for (int axis = 0; axis < dimension; ++axis) {
      energy_[axis + 1][0] -= energy_[axis + 1][j] = slope[axis];
      gradient_[axis][0] -= gradient_[axis][j] = slope[axis] * frame.scales[axis];
    }
  }
  result.l2 = energy_;
  result.mass.reset(size, size);
  add_product(result.mass, result.dof_values.transposed(), result.dof_values, 1.0 / (size * (size + 1)));
  result.mass[0][0] = 1;
  multiply(result.moments, result.mass.view(), result.l2);
  factor_.reset(1, 1);
  factor_[0][0] = 1;
}

}  // namespace vem
