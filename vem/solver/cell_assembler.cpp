#include "vem/solver/cell_assembler.hpp"

#include <algorithm>

namespace vem {

// A rule below twice the order would leave the matrices of varying coefficients singular.
CellAssembler::CellAssembler(const DofMap* dofs, const Problem* problem, const Boundary* boundary,
                             const SolveOptions* options)
    : mesh_(dofs->mesh()),
      boundary_(*boundary),
      order_(options->order),
      builder_(*dofs, options->stabilization),
      forms_(options->stabilization),
      integrator_(mesh_, order_, std::max(options->data_degree(), 2 * order_)),
      source_(mesh_, *problem, "SourceTerm", problem->source),
      conductivity_(mesh_, *problem),
      reaction_(mesh_, *problem, "Reaction", problem->reaction),
      rows_(mesh_, *problem, *boundary) {
  if (problem->equation == Equation::heat) {
    capacity_.emplace(mesh_, *problem, "Capacity", problem->capacity, Sampler::Scope::cell,
                      Sampler::Sign::positive);
  }
}

Parts CellAssembler::parts_that_depend_on_time() const {
  Parts parts{conductivity_.depends_on_time() || reaction_.depends_on_time() ||
                  (capacity_ && capacity_->depends_on_time()),
              source_.depends_on_time()};
  for (std::size_t row = 0; row < boundary_.rows.size(); ++row) {
    const bool coefficient_changes = rows_.coefficients[row] && rows_.coefficients[row]->depends_on_time();
    parts.matrices |= coefficient_changes;
    parts.boundary_load |= coefficient_changes || (boundary_.rows[row].type != BoundaryType::dirichlet &&
                                                   rows_.values[row].depends_on_time());
  }
  return parts;
}

void CellAssembler::set_time(double time) {
  source_.set_time(time);
  conductivity_.set_time(time);
  reaction_.set_time(time);
  if (capacity_) capacity_->set_time(time);
  rows_.set_time(time);
}

std::span<const double> CellAssembler::load(const Element& element, const Matrix& moments) {
  const Matrix& l2 = element.projections->l2;
  load_.reset(1, l2.columns());
  add_product(load_, moments.view().corner(1, l2.rows()), l2, element.measure);
  return {load_[0], element.dofs.size()};
}

void CellAssembler::assemble(Index cell, const Parts& parts, CellTerms& terms) {
  const Element& element = builder_.cell(cell);
  integrator_.enter(cell, element);
  terms.dofs.assign(element.dofs.begin(), element.dofs.end());
  terms.supplies.clear();
  terms.weights.clear();
  terms.boundary_load.clear();
  if (parts.source) {
    const auto values = load(element, integrator_.moments(source_));
    terms.source.assign(values.begin(), values.end());
  }
  if (parts.matrices) {
    add_matrices(cell, element, terms);
    describe(element, terms);
  }
  for (const Index face : mesh_.cell_faces[cell]) {
    if (boundary_.is_natural(face)) add_natural_face(face, parts, terms);
  }
}

void CellAssembler::add_matrices(Index cell, const Element& element, CellTerms& terms) {
  const int size = count(element.dofs);
  terms.stiffness.reset(size, size);
  forms_.add_diffusion(element, builder_.projector(), builder_.layout(),
                       conductivity_.in_cell(cell, element, order_, integrator_), terms.stiffness);

  const auto add_mass = [&](const Matrix& weighted, Matrix& matrix) {
    forms_.add_mass(element, weighted, matrix);
    forms_.stabilize_mass(element, weighted[0][0], matrix);
  };
  terms.reaction.clear();
  terms.anchored = capacity_.has_value();
  if (reaction_.varies_inside() || integrator_.weighted_mass(reaction_, 0)[0][0] != 0) {
    const Matrix& weighted = integrator_.weighted_mass(reaction_, order_);
    add_mass(weighted, terms.stiffness);
    const auto values = load(element, weighted);
    terms.reaction.assign(values.begin(), values.end());
    terms.anchored |= weighted[0][0] != 0;
  }
  mirror_lower_triangle(terms.stiffness);
  if (capacity_) {
    terms.mass.reset(size, size);
    add_mass(integrator_.weighted_mass(*capacity_, order_), terms.mass);
    mirror_lower_triangle(terms.mass);
  }
}

void CellAssembler::describe(const Element& element, CellTerms& terms) {
  const Frame& frame = element.frame;
  const Projections& known = *element.projections;
  const int size = count(element.dofs);
  terms.linear.resize(size);
  terms.summary.resize(size);
  probe_.resize(size);
  for (int j = 0; j < size; ++j) {
    const double* values = known.dof_values[j];
    Vec3 position = values[0] * frame.origin;
    Vec3 flux;
    for (int axis = 0; axis < frame.dimension; ++axis) {
      position += values[axis + 1] / frame.scales[axis] * frame.axes[axis];
      flux -= forms_.mean_flow(axis, frame.dimension, j) * frame.axes[axis];
    }
    terms.linear[j] = {values[0], position};
    terms.summary[j] = {known.moments[0][j], flux.x, flux.y, flux.z};
    probe_[j] = std::accumulate(values, values + known.mass.rows(), 0.0);
  }

  // Π⁰ should give back the sum of all monomials from its DOFs.
  load_.reset(1, known.mass.rows());
  for (int i = 0; i < known.mass.rows(); ++i)
    load_[0][i] = std::transform_reduce(probe_.begin(), probe_.end(), known.l2[i], -1.0);
  terms.projection_error = 0;
  for (int j = 0; j < size; ++j) {
    const double error =
        std::transform_reduce(load_[0], load_[0] + known.mass.rows(), known.dof_values[j], 0.0);
    terms.projection_error =
        std::max(terms.projection_error, std::isfinite(error) ? std::abs(error) : HUGE_VAL);
  }
}

void CellAssembler::add_natural_face(Index face, const Parts& parts, CellTerms& terms) {
  const Index row = boundary_.face_rows[face];
  Sampler* coefficient = rows_.coefficients[row] ? &*rows_.coefficients[row] : nullptr;
  const Element element = builder_.face(face);
  const int size = count(element.dofs);
  integrator_.enter(face, element);
  columns_.clear();
  for (const Index dof : element.dofs) columns_.push_back(column_of(terms.dofs, dof));

  if (parts.boundary_load) {
    const Matrix& moments = integrator_.moments(rows_.values[row], coefficient);
    terms.supplies.push_back({row, moments[0][0] * element.measure});
    terms.boundary_load.resize(terms.dofs.size(), 0);
    const auto values = load(element, moments);
    for (int j = 0; j < size; ++j) terms.boundary_load[columns_[j]] += values[j];
  }
  if (!parts.matrices || coefficient == nullptr) return;
  const Matrix& weighted = integrator_.weighted_mass(*coefficient, order_);
  terms.anchored |= weighted[0][0] > 0;
  face_matrix_.reset(size, size);
  forms_.add_mass(element, weighted, face_matrix_);
  mirror_lower_triangle(face_matrix_);
  const auto weights = load(element, weighted);
  for (int i = 0; i < size; ++i) {
    terms.weights.push_back({row, element.dofs[i], weights[i]});
    for (int j = 0; j < size; ++j) terms.stiffness[columns_[i]][columns_[j]] += face_matrix_[i][j];
  }
}

}  // namespace vem
