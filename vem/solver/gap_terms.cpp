#include "vem/solver/cell_assembler.hpp"

namespace vem {
namespace {

/// Far above the conductance of the cell beside it, a contact leaves nothing of that but rounding.
void refuse_overwhelming(const Sampler& property, double conductance, const Element& face,
                         const LocalConductivity& beside) {
  constexpr double greatest_ratio = 1e10;
  const double size = std::pow(face.measure, 1.0 / face.frame.dimension);
  const double conductivity = norm(beside.times({1, 1, 1}));
  if (!(conductivity > 0 && conductance * size > greatest_ratio * conductivity)) return;
  fail(property.property(), " is so large at ", face.frame.origin,
       " that rounding would spoil the solution. Blocks that touch are in perfect contact without a row.");
}

}  // namespace

// The form is the integral of the conductance times the jumps in Π⁰u and Π⁰v.
void CellAssembler::assemble_gap(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms) {
  gap_.build(mesh_, builder_, cell);
  const int coupled = count(gap_.dofs);
  terms.dofs = gap_.dofs;
  const Entities& entities = task_.dofs.entities();
  const Index own = entities.at(mesh_.dimension, cell);
  for (int i = 0; entities.order() > 1 && i < entities.dof_count(own); ++i)
    terms.dofs.push_back(task_.dofs.first(own) + i);
  const int size = count(terms.dofs);
  terms.source.assign(size, 0);
  terms.total_source = {};
  if (!parts.matrices) return add_foil(cell, parts, scales, terms);

  const Problem& problem = task_.problem;
  const Index row = problem.gaps[cell - solid_cell_count(mesh_, problem)].row;
  Sampler& conductance = rows_.coefficients[row].value();
  conductance.enter_face(mesh_.cell_faces[cell][0]);
  conductance.take_temperature_from(cell);
  const auto sample = [&](const Vec3& point) { return problem.girth(point) * conductance(point); };
  const Element& base = *gap_.base;
  integrator_.enter(gap_.base_face, base);
  if (conductance.varies_inside()) integrator_.moments(sample, conductance.may_jump(), scales.rows[row][1]);
  const Matrix& weighted = integrator_.weighted_mass(sample, base.order);
  refuse_overwhelming(conductance, weighted[0][0], base,
                      conductivity_.at(mesh_.face_cells[mesh_.cell_faces[cell][0]][0], base.frame.origin));
  Matrix& jumps = factor_;
  jumps.reset(base.monomial_count(), size);
  for (int i = 0; i < jumps.rows(); ++i) {
    for (int j = 0; j < coupled; ++j) jumps[i][j] = (gap_.side_of(j) == 0 ? -1 : 1) * gap_.traces[i][j];
  }
  multiply(load_, weighted.view(), jumps);
  terms.stiffness.reset(size, size);
  add_product(terms.stiffness, jumps.transposed(), load_, base.measure);
  for (int j = 0; j < coupled; ++j)
    terms.gap_weights.push_back({cell, terms.dofs[j], base.measure * load_[0][j], mesh_.cell_faces[cell][0]});
  // Like any cell it has moments, which mean nothing and stay zero.
  for (int j = coupled; j < size; ++j) terms.stiffness[j][j] = 1;

  terms.mass.reset(size, size);
  terms.linear.clear();
  for (const Element* face : gap_.faces) append_linear_dofs(*face, terms.linear);
  terms.linear.resize(size, {0, {}});
  terms.reaction.clear();
  terms.summary.clear();
  terms.anchored = false;
  terms.projection_error = 0;
  terms.conductivity_jump = 1;
  const bool conducts = weighted[0][0] > 0;
  add_foil(cell, parts, scales, terms);
  terms.is_crack = !conducts && !terms.anchored;
}

// It lies midway, so it has the mean of the two temperatures and gives half of its heat to each side.
void CellAssembler::add_foil(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms) {
  if (!task_.selection.natural_cells[cell]) return;
  Projections mean{.mass = gap_.base->projections->mass, .l2 = gap_.traces};
  for (int i = 0; i < mean.l2.rows(); ++i) {
    for (int j = 0; j < mean.l2.columns(); ++j) mean.l2[i][j] /= 2;
  }
  const Element foil{gap_.base->frame, gap_.base->measure, gap_.base->order, gap_.dofs, &mean};
  const Index face = mesh_.cell_faces[cell][0];
  task_.selection.for_each_natural_part(face, [&](Index row, std::span<const Simplex> part) {
    integrator_.enter(face, foil, part);
    add_natural_part(face, foil, row, parts, scales, terms);
  });
}

}  // namespace vem
