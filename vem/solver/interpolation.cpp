#include "vem/solver/interpolation.hpp"

#include <algorithm>

namespace vem {

Interpolator::Interpolator(const DofMap& dofs, const SolveOptions& options)
    : entities_(dofs.entities()),
      mesh_(dofs.mesh()),
      builder_(dofs),
      integrator_(mesh_, options.order, std::max(options.data_degree(), 2 * options.order)),
      nodes_(lobatto_nodes(options.order)) {}

std::span<const double> Interpolator::dofs_of(Index entity, Sampler& sampler) {
  const int dimension = entities_.dimension(entity);
  const auto vertices = entities_.vertices(entity);
  const int size = entities_.dof_count(entity);
  const Vec3& from = mesh_.points[vertices[0]];
  sampler.focus(vertices);
  values_.assign(size, 0);
  if (dimension < 2) {
    for (int i = 0; i < size; ++i)
      values_[i] = sampler(from + (1 + nodes_[i + 1]) / 2 * (mesh_.points[vertices.back()] - from));
    return values_;
  }

  const Index item = entity - entities_.at(dimension, 0);
  builder_.forget_old_faces();
  const Element element = dimension == mesh_.dimension ? builder_.cell(item) : builder_.face(item);
  column_.reset(size, 1);
  if (sampler.varies_inside()) {
    integrator_.enter(item, element);
    integrator_.for_each_simplex(
        entities_.order() - 2,
        [&](std::span<const Vec3> points, std::span<const double> weights, const Matrix& monomials) {
          for (int point = 0; point < count(points); ++point) {
            const double weight = weights[point] * sampler(points[point]) / element.measure;
            for (int i = 0; i < size; ++i) column_[i][0] += weight * monomials[point][i];
          }
        });
  } else {
    for (int i = 0; i < size; ++i) column_[i][0] = sampler(from) * element.projections->mass[0][i];
  }
  factor_ = element.projections->mass;
  cholesky(factor_);
  solve_lower(factor_, size, column_);
  for (int i = 0; i < size; ++i) values_[i] = column_[i][0];
  return values_;
}

DirichletData::DirichletData(const DofMap& dofs, const DofSharing& sharing, const Problem& problem,
                             const Boundary& boundary, const SolveOptions& options)
    : dofs_(dofs), sharing_(sharing), boundary_(boundary), workers_(&dofs, &problem, &boundary, &options) {
  const std::vector<Index>& ordered = dofs.ordered_entities();
  fixed_entities_ = {std::partition_point(ordered.begin(), ordered.end(),
                                          [&](Index entity) { return dofs.is_free(entity); }),
                     ordered.end()};
}

bool DirichletData::depends_on_time() {
  for (std::size_t row = 0; row < boundary_.rows.size(); ++row) {
    if (boundary_.rows[row].type == BoundaryType::dirichlet && workers_[0].rows.values[row].depends_on_time())
      return true;
  }
  return false;
}

void DirichletData::evaluate(double time, std::span<double> u, const Progress& progress) {
  const ThreadLimit one_for_each_worker(workers_.size());
  for (int thread = 0; thread < workers_.size(); ++thread) workers_[thread].rows.set_time(time);
  std::fill(u.begin() + dofs_.free_size(), u.end(), NAN);
  parallel_for(
      count(fixed_entities_), 4 * heavy_grain,
      [&](Index i, int thread) {
        const Index entity = fixed_entities_[i];
        if (boundary_.entity_faces[entity] == none) return;
        Sampler& sampler = workers_[thread].rows.values[boundary_.entity_rows[entity]];
        sampler.enter_face(boundary_.entity_faces[entity]);
        const auto values = workers_[thread].interpolator.dofs_of(entity, sampler);
        std::copy(values.begin(), values.end(), u.begin() + dofs_.first(entity));
      },
      progress);
  // A rank may have a fixed vertex or edge without any of the faces that fix it.
  sharing_.combine(u, [](double a, double b) { return std::isnan(a) ? b : a; });
}

std::vector<double> initial_dofs(const DofMap& dofs, const DofSharing& sharing, const Problem& problem,
                                 const SolveOptions& options, const Progress& progress) {
  struct Worker {
    Worker(const DofMap* dofs, const Problem* problem, const SolveOptions* options)
        : interpolator(*dofs, *options),
          sampler(dofs->mesh(), *problem, "InitialValue", problem->initial_value) {}
    Interpolator interpolator;
    Sampler sampler;
  };
  PerThread<Worker> workers(&dofs, &problem, &options);
  const Entities& entities = dofs.entities();
  const Lists entity_cells = transpose(entities.of_cells(), entities.size());
  std::vector<double> sums(dofs.size(), 0);
  std::vector<double> counts(dofs.size(), 0);
  parallel_for(
      entities.size(), 4 * heavy_grain,
      [&](Index i, int thread) {
        const Index entity = dofs.ordered_entities()[i];
        auto& [interpolator, sampler] = workers[thread];
        for (const Index cell :
             entity_cells[entity].first(sampler.uses_cell_arrays() ? entity_cells[entity].size() : 1)) {
          sampler.enter_cell(cell);
          Index dof = dofs.first(entity);
          for (const double value : interpolator.dofs_of(entity, sampler)) {
            sums[dof] += value;
            ++counts[dof++];
          }
        }
      },
      progress);
  sharing.add_parts(sums);
  sharing.add_parts(counts);
  for (Index dof = 0; dof < dofs.size(); ++dof) sums[dof] /= counts[dof];
  return sums;
}

}  // namespace vem
