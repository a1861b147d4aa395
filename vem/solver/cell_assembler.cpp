#include "vem/solver/cell_assembler.hpp"

#include <algorithm>

#include "vem/linear/linear_solver.hpp"
#include "vem/problem/axis.hpp"

namespace vem {
namespace {

void add_matrix(double scale, const Matrix& from, Matrix& to) {
  for (std::ptrdiff_t i = 0; i < to.rows() * to.stride(); ++i) to[0][i] += scale * from[0][i];
}

/// How far Π⁰ is from giving back the sum of all monomials of a degree from its DOFs, beyond what faces that
/// are flat only to the precision of their points account for.
double projection_error(const Element& element, int degree, double precision, std::vector<double>& scratch) {
  const Projections& known = *element.projections;
  const int functions = count(element.dofs);
  const int size = element.monomial_count();
  const int probed = polynomial_count(element.frame.dimension, degree);
  scratch.resize(functions + size);
  const std::span dofs = std::span(scratch).first(functions);
  const std::span misses = std::span(scratch).last(size);
  for (int j = 0; j < functions; ++j)
    dofs[j] = std::accumulate(known.dof_values[j], known.dof_values[j] + probed, 0.0);
  for (int i = 0; i < size; ++i)
    misses[i] = std::transform_reduce(dofs.begin(), dofs.end(), known.l2[i], i < probed ? -1.0 : 0.0);
  double worst = 0;
  for (int j = 0; j < functions; ++j) {
    const double error = std::transform_reduce(misses.begin(), misses.end(), known.dof_values[j], 0.0);
    worst = std::max(worst, std::isfinite(error) ? std::abs(error) : HUGE_VAL);
  }
  double surface = 0;
  for (const Facet& facet : std::span(element.facets, element.facet_count)) surface += facet.element.measure;
  constexpr double roundings = 6;
  return worst - roundings * degree * degree * precision * surface / element.measure;
}

}  // namespace

void append_linear_dofs(const Element& element, std::vector<LinearDof>& linear) {
  const Frame& frame = element.frame;
  for (int j = 0; j < count(element.dofs); ++j) {
    const double* values = element.projections->dof_values[j];
    Vec3 position = values[0] * frame.origin;
    for (int axis = 0; axis < frame.dimension; ++axis) position += values[axis + 1] * frame.tangents[axis];
    linear.push_back({values[0], position});
  }
}

CellAssembler::CellAssembler(const Discretization& task)
    : task_(task),
      mesh_(task.dofs.mesh()),
      is_lumped_(task.options.mass_matrix == MassMatrix::lumped),
      builder_(task.dofs, task.options.stabilization),
      forms_(task.options.stabilization),
      integrator_(mesh_, task.options),
      source_(mesh_, task.problem, MaterialSamplers::Quantity::source),
      conductivity_(mesh_, task.problem),
      reaction_(mesh_, task.problem, "Reaction", task.problem.reaction),
      rows_(mesh_, task.problem, task.selection) {
  if (task.problem.equation == Equation::heat)
    capacity_.emplace(mesh_, task.problem, MaterialSamplers::Quantity::capacity);
}

Parts CellAssembler::parts_that_depend_on_time() const {
  Parts parts{conductivity_.depends_on_time() || reaction_.depends_on_time() ||
                  (capacity_ && capacity_->depends_on_time()),
              source_.depends_on_time()};
  for (Index row = 0; row < count(rows_.values); ++row) {
    const bool coefficient_changes = rows_.coefficients[row] && rows_.coefficients[row]->depends_on_time();
    parts.matrices |= coefficient_changes;
    parts.boundary_load |=
        coefficient_changes || (!task_.selection.is_dirichlet(row) && rows_.values[row].depends_on_time());
  }
  return parts;
}

Parts CellAssembler::parts_that_depend_on_temperature() const {
  Parts parts{task_.problem.is_nonlinear(), source_.depends_on_temperature()};
  for (Index row = 0; row < count(rows_.values); ++row) parts.boundary_load |= rows_.is_nonlinear(row);
  return parts;
}

void CellAssembler::set_time(double time) {
  source_.set_time(time);
  conductivity_.set_time(time);
  reaction_.set_time(time);
  if (capacity_) capacity_->set_time(time);
  rows_.set_time(time);
}

void CellAssembler::reread(const Parts& parts) {
  rows_.reread(mesh_);
  if (parts.source) source_.reread(mesh_);
}

DataScales CellAssembler::measure_data(const Parts& parts) {
  DataScales scales{parts.source ? rough_total(mesh_, source_) : 0};
  scales.rows.resize(rows_.values.size());
  const auto add = [&](Index face, Index row) {
    std::optional<Sampler>& coefficient = rows_.coefficients[row];
    if (!rows_.values[row].varies_inside() && !(coefficient && coefficient->varies_inside()) &&
        !rows_.is_nonlinear(row))
      return;
    rows_.enter_face(row, face);
    const HeatInput input = rows_.input(row, face_centroid(mesh_, face), false);
    const double area = body_area(mesh_, task_.problem, face);
    if (std::isfinite(input.supply)) scales.rows[row][0] += area * std::abs(input.supply);
    if (std::isfinite(input.loss)) scales.rows[row][1] += area * std::abs(input.loss);
  };
  for (Index face = 0; face < mesh_.face_count(); ++face) {
    Index last = none;
    task_.selection.for_each_natural_part(face, [&](Index row, std::span<const Simplex> /*part*/) {
      if (std::exchange(last, row) != row) add(face, row);
    });
  }
  Index cell = solid_cell_count(mesh_, task_.problem);
  for (const Gap& gap : task_.problem.gaps) add(mesh_.cell_faces[cell++][0], gap.row);
  for (auto& row : scales.rows) mesh_.communicator().reduce(row, Communicator::Reduction::sum);
  return scales;
}

DataBounds CellAssembler::bounds() const {
  DataBounds bounds{.inputs = source_.seen(), .reactions = reaction_.seen};
  for (Index row = 0; row < count(rows_.values); ++row)
    (rows_.coefficients[row] ? bounds.levels : bounds.inputs).add(rows_.values[row].seen);
  return bounds;
}

void CellAssembler::assemble(Index cell, const Parts& parts, const DataScales& scales, CellTerms& terms) {
  terms.supplies.clear();
  terms.weights.clear();
  terms.gap_weights.clear();
  terms.boundary_load.clear();
  terms.is_crack = false;
  if (is_gap(mesh_, cell)) return assemble_gap(cell, parts, scales, terms);
  if (!parts.matrices && !parts.source) {
    // The faces bring their own DOFs, and cost far less than the cell.
    builder_.forget_old_faces();
    terms.dofs.clear();
    return add_natural_faces(cell, parts, scales, terms);
  }
  const Element& element = builder_.cell(cell);
  integrator_.enter(cell, element);
  terms.dofs.assign(element.dofs.begin(), element.dofs.end());
  if (parts.matrices) add_matrices(cell, element, terms);
  if (parts.source) add_source(cell, element, scales.source, terms);
  add_natural_faces(cell, parts, scales, terms);
  if (parts.matrices) condense(terms);
}

void CellAssembler::add_natural_faces(Index cell, const Parts& parts, const DataScales& scales,
                                      CellTerms& terms) {
  if (!task_.selection.natural_cells[cell]) return;
  for (const Index face : mesh_.cell_faces[cell]) {
    task_.selection.for_each_natural_part(face, [&](Index row, std::span<const Simplex> part) {
      if (!mesh_.points_outward(face, cell) || touches_gap(mesh_, face)) return;
      const Element& side = builder_.face(face);
      integrator_.enter(face, side, part);
      add_natural_part(face, side, row, parts, scales, terms);
    });
  }
}

bool CellAssembler::keeps_summary(Index cell) const {
  if (is_gap(mesh_, cell)) return false;
  return capacity_ || conductivity_.varies_inside(cell) ||
         !task_.dofs.entities().is_lagrange(mesh_.dimension, cell);
}

std::array<double, 4> CellAssembler::summarize(Index cell, std::span<const double> u) {
  if (is_gap(mesh_, cell)) return {};
  const Element& element = builder_.cell(cell);
  integrator_.enter(cell, element);
  forms_.mean_flows(element, conductivity_.in_cell(cell, element, integrator_), flows_);
  double mean = 0;
  Vec3 flux;
  for (int j = 0; j < count(flows_); ++j) {
    mean += element.projections->moments[0][j] * u[element.dofs[j]];
    flux -= u[element.dofs[j]] * flows_[j];
  }
  return {mean, flux.x, flux.y, flux.z};
}

void CellAssembler::add_source(Index cell, const Element& element, double scale, CellTerms& terms) {
  const Problem& problem = task_.problem;
  Sampler& source = source_.of(cell);
  const bool is_nonlinear = source.depends_on_temperature();
  if (is_nonlinear) source.enter_cell(cell);
  const auto input = [&](const Vec3& point) { return tangent(source, point, source(point)); };
  const auto supply = [&](const Vec3& point) { return problem.girth(point) * input(point).supply; };
  const auto loss = [&](const Vec3& point) { return problem.girth(point) * input(point).loss; };
  const Matrix& moments = is_nonlinear ? integrator_.moments(supply, source.may_jump(), scale)
                                       : integrator_.moments(source, nullptr, scale);
  const double heat = moments[0][0] * element.measure;
  terms.total_source = {heat, std::abs(heat), integrator_.doubt()};
  const auto values = make_load(element, moments, load_);
  terms.source.assign(values.begin(), values.end());
  if (is_nonlinear) {
    columns_.resize(element.dofs.size());
    std::iota(columns_.begin(), columns_.end(), 0);
    add_loss(element, integrator_.weighted_mass(loss, element.order), none, none, terms);
  }
  if (!is_lumped_) return;
  // The heat goes where the capacity has gone, so that even heating stays even.
  const std::span<const double> means = body_means(problem, element, means_);
  probe_.assign(means.begin(), means.end());
  lump(probe_);
  for (int j = 0; j < count(means); ++j) terms.source[j] += heat * (probe_[j] - means[j]);
}

std::span<double> CellAssembler::make_mass(const Element& element, const Matrix& weighted) {
  const std::span<double> sums = make_load(element, weighted, load_);
  const bool is_cell = element.frame.dimension == mesh_.dimension;
  // A face's load is not moved with its weights, so a face that needs that is not lumped.
  if (!is_lumped_ || (!is_cell && *std::min_element(sums.begin(), sums.end()) < 0)) {
    forms_.mass(element, weighted, is_cell, mass_);
    return sums;
  }
  if (is_cell) lump(sums);
  mass_.reset(count(sums), count(sums));
  for (int j = 0; j < count(sums); ++j) mass_[j][j] = sums[j];
  return sums;
}

void CellAssembler::add_matrices(Index cell, const Element& element, CellTerms& terms) {
  const LocalConductivity conductivity = conductivity_.in_cell(cell, element, integrator_);
  terms.conductivity_jump = conductivity_.jump();
  forms_.diffusion(element, builder_.layout(), conductivity, terms.stiffness);
  describe(element, terms);
  terms.summary.clear();
  if (keeps_summary(cell)) {
    forms_.mean_flows(element, conductivity, flows_);
    const std::span<const double> means = body_means(task_.problem, element, means_);
    const double scale = -1 / task_.problem.girth(element.frame.origin);
    for (int j = 0; j < count(flows_); ++j)
      terms.summary.push_back({means[j], scale * flows_[j].x, scale * flows_[j].y, scale * flows_[j].z});
  }

  terms.reaction.clear();
  terms.anchored = capacity_.has_value();
  if (reaction_.varies_inside() || integrator_.weighted_mass(reaction_, 0)[0][0] != 0) {
    const Matrix& weighted = integrator_.weighted_mass(reaction_, element.order);
    const auto sums = make_mass(element, weighted);
    add_matrix(1, mass_, terms.stiffness);
    terms.reaction.assign(sums.begin(), sums.end());
    terms.anchored |= weighted[0][0] != 0;
  }
  if (!capacity_) return;
  make_mass(element, integrator_.weighted_mass(capacity_->of(cell), element.order));
  add_matrix(task_.sigma, mass_, terms.stiffness);
  std::swap(terms.mass, mass_);
}

void CellAssembler::describe(const Element& element, CellTerms& terms) {
  terms.linear.clear();
  append_linear_dofs(element, terms.linear);
  terms.projection_error =
      element.is_polynomial()
          ? 0
          : projection_error(element, task_.dofs.entities().lowest_order(), mesh_.precision, probe_);
}

void CellAssembler::add_natural_part(Index face, const Element& side, Index row, const Parts& parts,
                                     const DataScales& scales, CellTerms& terms) {
  Sampler* coefficient = rows_.coefficients[row] ? &*rows_.coefficients[row] : nullptr;
  const bool is_nonlinear = rows_.is_nonlinear(row);
  if (is_nonlinear) rows_.enter_face(row, face);
  const Problem& problem = task_.problem;
  const auto supply = [&](const Vec3& point) {
    return problem.girth(point) * rows_.input(row, point).supply;
  };
  const auto loss = [&](const Vec3& point) { return problem.girth(point) * rows_.input(row, point).loss; };
  columns_.clear();
  for (const Index dof : side.dofs) {
    columns_.push_back(column_of(terms.dofs, dof));
    if (columns_.back() == count(terms.dofs)) terms.dofs.push_back(dof);
  }
  // For the sake of the simplices that this leaves, which both terms must share.
  if (coefficient != nullptr && coefficient->varies_inside()) {
    if (is_nonlinear) {
      integrator_.moments(loss, coefficient->may_jump(), scales.rows[row][1]);
    } else {
      integrator_.moments(*coefficient, nullptr, scales.rows[row][1]);
    }
  }

  if (parts.boundary_load) {
    const Matrix& moments = is_nonlinear
                                ? integrator_.moments(supply, rows_.may_jump(row), scales.rows[row][0])
                                : integrator_.moments(rows_.values[row], coefficient, scales.rows[row][0]);
    const double heat = moments[0][0] * side.measure;
    terms.supplies.push_back({row, {heat, std::abs(heat), integrator_.doubt()}, face});
    terms.boundary_load.resize(terms.dofs.size(), 0);
    const auto values = make_load(side, moments, load_);
    for (int j = 0; j < count(values); ++j) terms.boundary_load[columns_[j]] += values[j];
  }
  if (is_nonlinear) return add_loss(side, integrator_.weighted_mass(loss, side.order), row, face, terms);
  if (parts.matrices && coefficient != nullptr)
    add_loss(side, integrator_.weighted_mass(*coefficient, side.order), row, face, terms);
}

void CellAssembler::add_loss(const Element& element, const Matrix& weighted, Index row, Index face,
                             CellTerms& terms) {
  terms.anchored |= weighted[0][0] > 0;
  const auto weights = make_mass(element, weighted);
  for (int i = 0; i < count(weights); ++i) {
    terms.weights.push_back({row, element.dofs[i], weights[i], face});
    for (int j = 0; j < count(weights); ++j) terms.stiffness[columns_[i]][columns_[j]] += mass_[i][j];
  }
}

void CellAssembler::condense(CellTerms& terms) {
  const auto is_condensed = [&](Index dof) {
    return dof >= task_.dofs.free_size() && dof < task_.dofs.first_fixed();
  };
  const auto own = static_cast<int>(std::count_if(terms.dofs.begin(), terms.dofs.end(), is_condensed));
  if (own == 0) return;
  const auto first =
      static_cast<int>(std::find_if(terms.dofs.begin(), terms.dofs.end(), is_condensed) - terms.dofs.begin());
  const int size = count(terms.dofs);
  Matrix& matrix = terms.stiffness;
  factor_.reset(own, own);
  load_.reset(own, size);
  for (int i = 0; i < own; ++i) {
    std::copy_n(matrix[first + i] + first, own, factor_[i]);
    std::copy_n(matrix[first + i], size, load_[i]);
  }
  if (!cholesky(factor_)) throw NotPositiveDefinite();
  solve_lower(factor_, own, load_);
  add_product(matrix, load_.transposed(), load_, -1);

  mass_.reset(own, own);
  for (int i = 0; i < own; ++i) mass_[i][i] = 1;
  solve_lower(factor_, own, mass_);
  for (int i = 0; i < own; ++i) std::copy_n(mass_[i], own, load_[i] + first);
  solve_upper(factor_, own, load_);
  for (int i = 0; i < own; ++i) {
    for (int j = 0; j < size; ++j) matrix[first + i][j] = matrix[j][first + i] = load_[i][j];
  }
}

}  // namespace vem
