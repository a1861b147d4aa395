#include "vem/equation/interpolation.hpp"

#include <algorithm>

namespace vem {
namespace {

double one_sided(Sampler& sampler, const Vec3& point, const Vec3* towards) {
  const double value = sampler(point);
  if (towards == nullptr || !sampler.may_jump()) return value;
  // Far enough to clear the rounding of Float32 points.
  constexpr double step = 1e-4;
  const double near = sampler.unchecked(point + step * (*towards - point));
  const double further = sampler.unchecked(point + 2 * step * (*towards - point));
  return std::abs(near - value) > 10 * std::abs(further - near) ? 2 * near - further : value;
}

}  // namespace

Interpolator::Interpolator(const DofMap& dofs, const SolveOptions& options)
    : entities_(dofs.entities()),
      mesh_(dofs.mesh()),
      builder_(dofs),
      integrator_(mesh_, Metric(), options),
      nodes_(1) {
  for (int order = 1; order <= entities_.order(); ++order) nodes_.push_back(lobatto_nodes(order));
}

std::span<const double> Interpolator::dofs_of(Index entity, Sampler& sampler, const Vec3* towards) {
  const int dimension = entities_.dimension(entity);
  const auto vertices = entities_.vertices(entity);
  const int size = entities_.dof_count(entity);
  const Vec3& from = mesh_.points[vertices[0]];
  sampler.focus(vertices);
  values_.assign(size, 0);
  if (dimension < 2) {
    const Vec3 along = mesh_.points[vertices.back()] - from;
    for (int i = 0; i < size; ++i)
      values_[i] = one_sided(sampler, from + (1 + nodes_[size + dimension][i + 1]) / 2 * along, towards);
    return values_;
  }

  const Index item = entity - entities_.at(dimension, 0);
  builder_.forget_old_faces();
  const Element& element = dimension == mesh_.dimension ? builder_.cell(item) : builder_.face(item);
  if (!sampler.varies_inside()) {
    values_[0] = sampler(from);
    return values_;
  }
  column_.reset(size, 1);
  integrator_.enter(item, element);
  integrator_.for_each_simplex(
      element.order - 2,
      [&](std::span<const Vec3> points, std::span<const double> weights, const Matrix& monomials) {
        for (int point = 0; point < count(points); ++point) {
          const double weight = weights[point] * one_sided(sampler, points[point], towards) / element.measure;
          for (int i = 0; i < size; ++i) column_[i][0] += weight * monomials[point][i];
        }
      });
  solve_lower(element.projections->mass_factor, size, column_);
  for (int i = 0; i < size; ++i) values_[i] = column_[i][0];
  return values_;
}

DirichletData::DirichletData(const Discretization& task, const DofSharing& sharing,
                             const FixedEntities& fixed)
    : task_(task), dofs_(task.dofs), sharing_(sharing), fixed_(fixed), workers_(task) {}

void DirichletData::Worker::read(const Discretization& task) {
  values.clear();
  for (Index row = 0; row < count(task.selection.rows); ++row) {
    if (task.selection.rows[row].type == BoundaryType::dirichlet)
      values.emplace(row, row_value(task.model, task.selection, row));
  }
}

bool DirichletData::depends_on_time() {
  const auto& values = workers_[0].values;
  return std::any_of(values.begin(), values.end(),
                     [](const auto& entry) { return entry.second.depends_on_time(); });
}

void DirichletData::reread() {
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].read(task_);
}

Range DirichletData::range() {
  Range all;
  for (int thread = 0; thread < workers_.size(); ++thread) {
    for (const auto& [row, value] : workers_[thread].values) all.add(value.seen);
  }
  return all;
}

void DirichletData::evaluate(double time, std::span<double> u, const Progress& progress) {
  const ThreadLimit one_for_each_worker(workers_.size());
  for (int thread = 0; thread < workers_.size(); ++thread) {
    for (auto& [row, value] : workers_[thread].values) value.set_moment({time});
  }
  std::fill(u.begin() + dofs_.first_fixed(), u.end(), NAN);
  const auto entities = dofs_.fixed_entities();
  parallel_for(
      count(entities), 4 * heavy_grain,
      [&](Index i, int thread) {
        const Index entity = entities[i];
        if (task_.selection.floats(fixed_.rows[entity])) {
          std::fill_n(&u[dofs_.first(entity)], dofs_.entities().dof_count(entity), 0);
          return;
        }
        const auto spot = fixed_.spot_cells.find(entity);
        if (fixed_.faces[entity] == none && spot == fixed_.spot_cells.end()) return;
        Sampler& sampler = workers_[thread].values.at(fixed_.rows[entity]);
        if (fixed_.faces[entity] == none) {
          sampler.enter_cell(spot->second);
        } else {
          sampler.enter_face(fixed_.faces[entity]);
        }
        const auto values = workers_[thread].interpolator.dofs_of(entity, sampler);
        std::copy(values.begin(), values.end(), u.begin() + dofs_.first(entity));
      },
      progress);
  // A rank may have a fixed vertex or edge without any of the faces that fix it.
  sharing_.combine(u, [](double a, double b) { return std::isnan(a) ? b : a; });
}

}  // namespace vem
