#include "vem/terms/wall_term.hpp"

#include <array>
#include <cmath>
#include <span>
#include "vem/problem/boundary.hpp"

namespace vem {

WallTerm::WallTerm(const Discretization& task, Index row)
    : task_(task), row_(row), value_(row_value(task.model, task.selection, row)) {
  if (task.selection.rows[row].has_coefficient())
    coefficient_ = std::make_unique<Sampler>(row_coefficient(task.model, task.selection, row));
}

Dependence WallTerm::dependence() const {
  const Parts all{.matrices = coefficient_ || is_nonlinear(), .boundary_load = true};
  return {all,
          coefficient_ && coefficient_->depends_on_time() ? all
                                                          : Parts{.boundary_load = value_.depends_on_time()},
          is_nonlinear() ? all : Parts()};
}

void WallTerm::set_moment(const Moment& moment) {
  value_.set_moment(moment);
  if (coefficient_) coefficient_->set_moment(moment);
}

void WallTerm::enter_face(Index face) {
  face_ = face;
  value_.enter_face(face);
  if (coefficient_) coefficient_->enter_face(face);
}

DataScale WallTerm::measure() {
  if (!value_.varies_inside() && !loss_varies()) return {};
  const Mesh& mesh = task_.model.mesh;
  std::array<double, 2> sums{};
  for (const Index face : task_.selection.natural_faces) {
    bool has_row = false;
    task_.selection.for_each_natural_part(
        face, [&](Index row, std::span<const Simplex> /*part*/) { has_row |= row == row_; });
    if (!has_row) continue;
    enter_face(face);
    const auto [supply, loss] = input(face_centroid(mesh, face), false);
    const double area = task_.model.area(face);
    if (std::isfinite(supply)) sums[0] += area * std::abs(supply);
    if (std::isfinite(loss)) sums[1] += area * std::abs(loss);
  }
  mesh.communicator().reduce(sums, Communicator::Reduction::sum);
  return {sums[0], sums[1]};
}

void WallTerm::add(Workspace& work, const Parts& parts, LocalOperators& local) {
  enter_face(work.item());
  const Integrator::Data supply{[this](const Vec3& point) { return input(point, true).supply; },
                                loss_varies() || value_.varies_inside(),
                                loss_may_jump() || value_.may_jump()};
  const Integrator::Data loss{[this](const Vec3& point) { return input(point, true).loss; }, loss_varies(),
                              loss_may_jump()};
  // For the sake of the simplices that this leaves, which the supply and the loss must share.
  if (coefficient_ && coefficient_->varies_inside()) work.integrator.moments(loss, scale.loss);
  if (parts.boundary_load) work.add_supply(work.integrator.moments(supply, scale.supply), row_, local);
  if (parts.matrices && (coefficient_ || is_nonlinear()))
    work.add_loss(work.integrator.weighted_mass(loss, work.element().order), row_, local);
}

}  // namespace vem
