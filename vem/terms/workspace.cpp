#include "vem/terms/workspace.hpp"

#include <cmath>
#include <utility>

namespace vem {

Workspace::Workspace(const Discretization& task)
    : Workspace(task, Integrator(task.model.mesh, task.model.metric, task.options)) {}

Workspace::Workspace(const Discretization& task, Integrator own_integrator)
    : builder(task.dofs, task.options.stabilization),
      forms(task.options.stabilization),
      integrator(std::move(own_integrator)),
      mesh_(task.model.mesh),
      is_lumped_(task.options.mass_matrix == MassMatrix::lumped) {}

const Element& Workspace::enter(Index item, const Element& element) {
  item_ = item;
  element_ = &element;
  integrator.enter(item, element);
  return element;
}

const Element& Workspace::enter_cell(Index cell) { return enter(cell, builder.cell(cell)); }

const Element& Workspace::enter_wall(Index face) {
  if (const Index coupling = mesh_.coupling_of(face); coupling != none) {
    pair.build(mesh_, builder, coupling);
    return enter(face, pair.blend(0.5, 0.5));
  }
  builder.forget_old_faces();
  return enter(face, builder.face(face));
}

const Element& Workspace::enter_coupling(Index coupling) {
  pair.build(mesh_, builder, coupling);
  return enter(mesh_.couplings[coupling][0], pair.blend(-1, 1));
}

const JointElement& Workspace::enter_joint(Index which) {
  joint.build(mesh_, builder, enter_cell(mesh_.joint_cells[which]), which);
  return joint;
}

std::span<const double> Workspace::add_mass(const Matrix& weighted, Matrix& sum) {
  const std::span<double> sums = make_load(*element_, weighted, load_);
  const bool is_cell = element_->frame.dimension == mesh_.dimension;
  // A face's load is not moved with its weights, so a face that needs that is not lumped.
  if (!is_lumped_ || (!is_cell && *std::min_element(sums.begin(), sums.end()) < 0)) {
    forms.mass(*element_, weighted, is_cell, mass_);
  } else {
    if (is_cell) lump(sums);
    mass_.reset(count(sums), count(sums));
    for (int j = 0; j < count(sums); ++j) mass_[j][j] = sums[j];
  }
  add_term(mass_, sum);
  return sums;
}

void Workspace::add_supply(const Matrix& moments, Index row, LocalOperators& local) {
  const double heat = moments[0][0] * element_->measure;
  local.supplies.push_back({row, item_, {heat, std::abs(heat), integrator.doubt()}});
  add_term(make_load(*element_, moments, load_), local.load);
}

void Workspace::add_loss(const Matrix& weighted, Index row, LocalOperators& local) {
  local.is_anchored |= weighted[0][0] > 0;
  const std::span<const double> weights = add_mass(weighted, local.stiffness);
  for (int i = 0; i < count(weights); ++i) local.losses.push_back({row, item_, local.dofs[i], weights[i]});
}

void Workspace::subtract(Sampler& weight, std::span<const double> v, std::span<double> means) {
  const Element& cell = *element_;
  polynomial_.assign(cell.monomial_count(), 0);
  for (int i = 0; i < count(polynomial_); ++i) {
    for (int j = 0; j < count(cell.dofs); ++j) polynomial_[i] += cell.projections->l2[i][j] * v[cell.dofs[j]];
  }
  const Matrix& mass = integrator.weighted_mass(weight, cell.order);
  for (int i = 0; i < count(means); ++i)
    means[i] -= std::transform_reduce(polynomial_.begin(), polynomial_.end(), mass[i], 0.0);
}

}  // namespace vem
