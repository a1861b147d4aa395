#include "vem/element/projector.hpp"

#include "vem/element/serendipity.hpp"

namespace vem {

void Projector::list_dofs(const Element& element, const OwnMoments& own, std::vector<Index>& dofs,
                          Projections& result) {
  const std::span facets(element.facets, element.facet_count);
  dofs.clear();
  result.facet_columns.clear();
  for (const Facet& facet : facets) {
    for (const Index dof : facet.element.dofs) {
      if (dof >= count(columns_)) columns_.resize(dof + 1, none);
      if (columns_[dof] == none) {
        columns_[dof] = count(dofs);
        dofs.push_back(dof);
      }
      result.facet_columns.push_back(columns_[dof]);
    }
  }
  for (const Index dof : dofs) columns_[dof] = none;
  for (int i = 0; i < own.size; ++i) dofs.push_back(own.first + i);
}

void Projector::build(Element& element, int degree, const OwnMoments& own, std::vector<Index>& dofs,
                      Projections& result) {
  list_dofs(element, own, dofs, result);
  element.dofs = dofs;
  project(element, degree, own, result);
}

void Projector::project(Element& element, int degree, const OwnMoments& own, Projections& result) {
  const std::span<const Index> dofs = element.dofs;
  const int dimension = element.frame.dimension;
  const auto list = monomials(dimension, degree);
  const int size = count(list);
  const int gradient_size = polynomial_count(dimension, element.order - 1);
  element.projections = &result;

  result.mass.reset(size, size);
  result.moments.reset(size, count(dofs));
  result.dof_values.reset(count(dofs), size);
  result.gradient.reset(dimension * gradient_size, count(dofs));
  anchor_of_functions_.reset(1, count(dofs));
  anchor_of_monomials_.reset(1, size);
  const int* columns = result.facet_columns.data();
  for (const Facet& facet : std::span(element.facets, element.facet_count)) {
    if (facet.bend == nullptr) {
      add_facet(element, facet, columns, degree, result);
    } else {
      add_bent_facet(element, facet, columns, degree, result);
    }
    columns += facet.element.dofs.size();
  }
  // Euler: a homogeneous polynomial of degree p integrates to ∮ p x·n / (dimension + p).
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j <= i; ++j)
      result.mass[j][i] = result.mass[i][j] /= dimension + list[i].degree + list[j].degree;
  }
  result.mass_factor = result.mass;
  cholesky(result.mass_factor);
  if (element.order > 1) add_own_moments(element, column_of(dofs, own.first), own.size, result);
  project_energy(element, result);
  project_l2(element, result);
  for (int axis = 0; axis < dimension; ++axis)
    solve_lower(result.mass_factor, gradient_size, result.gradient, axis * gradient_size);
}

void Projector::add_facet(const Element& element, const Facet& facet, const int* columns, int degree,
                          Projections& result) {
  const Frame& frame = element.frame;
  const Element& side = facet.element;
  const Projections& known = *side.projections;
  const int size = result.mass.rows();
  const int functions = count(side.dofs);
  const int gradient_size = result.gradient.rows() / frame.dimension;
  const double weight = side.measure / element.measure;
  frame.restrict_to(side.frame, degree, restriction_);
  const int side_size = restriction_.rows();

  multiply(product_, known.mass.view().corner(side_size, side_size), restriction_);
  add_product(result.mass, restriction_.transposed(), product_,
              weight * dot(side.frame.origin - frame.origin, facet.outward_normal));
  if (element.order == 1) {
    for (int j = 0; j < size; ++j) anchor_of_monomials_[0][j] += weight * product_[0][j];
    for (int j = 0; j < functions; ++j) anchor_of_functions_[0][columns[j]] += weight * known.moments[0][j];
  }

  multiply(product_, known.dof_values.view().corner(functions, side_size), restriction_);
  for (int i = 0; i < functions; ++i) std::copy_n(product_[i], size, result.dof_values[columns[i]]);

  // The boundary term of ∫ m ∂φ, integrated by parts.
  multiply(product_,
           restriction_.transposed().corner(gradient_size,
                                            polynomial_count(side.frame.dimension, element.order - 1)),
           known.moments);
  for (int axis = 0; axis < frame.dimension; ++axis) {
    const double component = weight * dot(frame.axes[axis], facet.outward_normal);
    for (int i = 0; i < gradient_size; ++i) {
      double* row = result.gradient[axis * gradient_size + i];
      for (int j = 0; j < functions; ++j) row[columns[j]] += component * product_[i][j];
    }
  }
}

void Projector::add_bent_facet(const Element& element, const Facet& facet, const int* columns, int degree,
                               Projections& result) {
  bent_.sample(element, facet, degree);
  bent_.add_mass(element, result.mass);
  bent_.add_gradient(element, columns, result.gradient);
  if (element.order == 1) bent_.add_anchors(columns, anchor_of_functions_, anchor_of_monomials_);
  bent_.set_dof_values(element, facet, degree, columns, result.dof_values);
}

void Projector::fit_moments(const Element& element, int kept, const Projections& result) {
  const int order = element.order;
  const int size = polynomial_count(2, order);
  stiffness_.reset(size, size);
  fit_.reset(size, count(element.dofs));
  const int* columns = result.facet_columns.data();
  for (const Facet& facet : std::span(element.facets, element.facet_count)) {
    const Element& edge = facet.element;
    const double length = stretched_length(element.frame, result.mass, 2 * edge.frame.tangents[0]);
    element.frame.restrict_to(edge.frame, order, restriction_);
    multiply(product_, edge.projections->mass.view().corner(order + 1, order + 1), restriction_);
    add_product(stiffness_, restriction_.transposed(), product_, length);
    multiply(product_, restriction_.transposed(), edge.projections->moments);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < count(edge.dofs); ++j) fit_[i][columns[j]] += length * product_[i][j];
    }
    columns += edge.dofs.size();
  }
  const double perimeter = stiffness_[0][0];
  make_fit_matrix(result.mass_factor, size, stiffness_, product_);
  solve_lower(result.mass_factor, size, fit_);
  for (int i = 0; i < kept; ++i) {
    stiffness_[i][i] += perimeter;
    for (int j = 0; j < fit_.columns(); ++j) fit_[i][j] += perimeter * own_moments_[i][j];
  }
  cholesky(stiffness_);
  solve_lower(stiffness_, size, fit_);
  solve_upper(stiffness_, size, fit_);
  for (int i = kept; i < own_moments_.rows(); ++i) std::copy_n(fit_[i], fit_.columns(), own_moments_[i]);
}

void Projector::add_own_moments(const Element& element, int first_column, int kept, Projections& result) {
  const Frame& frame = element.frame;
  const auto list = monomials(frame.dimension, element.order);
  const int own = entity_dofs(frame.dimension, element.order);
  const int functions = count(element.dofs);
  const int gradient_size = result.gradient.rows() / frame.dimension;
  const Matrix& factor = result.mass_factor;
  own_moments_.reset(own, functions);
  for (int i = 0; i < kept; ++i) {
    own_moments_[i][first_column + i] = 1;
    for (int j = i; j < factor.rows(); ++j) result.dof_values[first_column + i][j] = factor[j][i];
  }
  if (kept < own) fit_moments(element, kept, result);
  for (int i = 0; i < own; ++i) add_product(result.moments, {factor[i], 1, i + 1, 0, 1}, own_moments_, 1, i);
  // The inner term of ∫ m ∂φ.
  for (int axis = 0; axis < frame.dimension; ++axis) {
    for (int i = 1; i < gradient_size; ++i) {
      if (list[i].lowered[axis] == none) continue;
      const double* moments = result.moments[list[i].lowered[axis]];
      const double slope = list[i].powers[axis] * frame.scales[axis];
      double* row = result.gradient[axis * gradient_size + i];
      for (int j = 0; j < functions; ++j) row[j] -= slope * moments[j];
    }
  }
  std::copy_n(result.moments[0], functions, anchor_of_functions_[0]);
  std::copy_n(result.mass[0], list.size(), anchor_of_monomials_[0]);
}

void Projector::project_energy(const Element& element, Projections& result) {
  const Frame& frame = element.frame;
  const auto list = monomials(frame.dimension, element.order);
  const int size = count(list);
  const int functions = count(element.dofs);
  const int gradient_size = result.gradient.rows() / frame.dimension;
  Matrix& energy = result.energy;
  energy.reset(size, functions);
  stiffness_.reset(size - 1, size - 1);
  for (int i = 1; i < size; ++i) {
    for (int axis = 0; axis < frame.dimension; ++axis) {
      const int lowered = list[i].lowered[axis];
      if (lowered == none) continue;
      const double slope = list[i].powers[axis] * frame.scales[axis];
      const double* moments = result.gradient[axis * gradient_size + lowered];
      double* row = energy[i];
      for (int j = 0; j < functions; ++j) row[j] += slope * moments[j];
      for (int j = 1; j <= i; ++j) {
        if (list[j].lowered[axis] == none) continue;
        stiffness_[i - 1][j - 1] +=
            slope * list[j].powers[axis] * frame.scales[axis] * result.mass[lowered][list[j].lowered[axis]];
      }
    }
  }
  cholesky(stiffness_);
  solve_lower(stiffness_, size - 1, energy, 1);
  solve_upper(stiffness_, size - 1, energy, 1);
  add_product(anchor_of_functions_, anchor_of_monomials_.view().corner(1, size), energy, -1);
  for (int j = 0; j < functions; ++j) energy[0][j] = anchor_of_functions_[0][j] / anchor_of_monomials_[0][0];
}

void Projector::project_l2(const Element& element, Projections& result) {
  const int size = result.energy.rows();
  const int functions = result.energy.columns();
  const int own = entity_dofs(element.frame.dimension, element.order);
  // Enhancement: the moments that are not DOFs are those of Π∇φ. So Π⁰ - Π∇ depends on the others alone.
  multiply(product_, result.mass.view().corner(size, size), result.energy);
  for (int i = own; i < size; ++i) std::copy_n(product_[i], functions, result.moments[i]);
  if (element.order <= 2) {
    result.l2 = result.energy;
  } else {
    result.l2.reset(size, functions);
    for (int i = 1; i < own; ++i) {
      for (int j = 0; j < functions; ++j) result.l2[i][j] = result.moments[i][j] - product_[i][j];
    }
    solve_lower(result.mass_factor, size, result.l2);
    solve_upper(result.mass_factor, size, result.l2);
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < functions; ++j) result.l2[i][j] += result.energy[i][j];
    }
  }
  // What a cell of higher order asks beyond that is answered by Π⁰φ.
  for (int i = size; i < result.mass.rows(); ++i)
    add_product(result.moments, {result.mass[i], 1, size, 0, 1}, result.l2, 1, i);
}

}  // namespace vem
