#include "vem/equation/floating_faces.hpp"

#include <cstddef>

namespace vem {

FloatingFaces::FloatingFaces(const HeatEquation& equation, LinearSystem& system, const Progress& progress)
    : communicator_(equation.space().mesh().communicator()) {
  const DiscreteSpace& space = equation.space();
  const RowSelection& selection = equation.task().selection;
  for (Index row = 0; row < count(selection.rows); ++row) {
    if (!selection.floats(row)) continue;
    Row own;
    for (const Index entity : space.dofs.fixed_entities()) {
      for (int i = 0; space.fixed.rows[entity] == row && i < space.entities.dof_count(entity); ++i)
        own.ones.emplace_back(space.dofs.first(entity) + i,
                              equation.operators().linear[space.dofs.first(entity) + i].one);
    }
    if (!communicator_.any(!own.ones.empty())) continue;
    std::vector<double> lowered(space.dofs.size(), 0);
    for (const auto& [dof, one] : own.ones) lowered[dof] = -one;
    std::vector<double> right(lowered.size());
    system.multiply_fixed_rows(lowered, right);
    own.response = system.solve_unheld(right, progress);
    for (const auto& [dof, one] : own.ones) own.response[dof] = one;
    rows_.push_back(std::move(own));
  }
  conductances_.reset(count(rows_), count(rows_));
  for (int j = 0; j < count(rows_); ++j) {
    const Matrix heats = holding_heats(system, {}, rows_[j].response);
    for (int i = 0; i < count(rows_); ++i) conductances_[i][j] = heats[i][0];
  }
  cholesky(conductances_);
}

Matrix FloatingFaces::holding_heats(const LinearSystem& system, std::span<const double> right,
                                    std::span<const double> u) const {
  std::vector<double> product(u.size());
  system.multiply_fixed_rows(u, product);
  Matrix heats;
  heats.reset(count(rows_), 1);
  for (int i = 0; i < count(rows_); ++i) {
    for (const auto& [dof, one] : rows_[i].ones)
      heats[i][0] += one * (product[dof] - (right.empty() ? 0 : right[dof]));
  }
  communicator_.reduce(std::span(heats[0], heats.rows() * heats.stride()), Communicator::Reduction::sum);
  return heats;
}

void FloatingFaces::lower(std::span<double> u) const {
  for (const auto& [ones, response] : rows_) {
    const auto vertex =
        std::find_if(ones.begin(), ones.end(), [](const auto& entry) { return entry.second > 0.5; });
    const double level = communicator_.max(vertex == ones.end() ? -HUGE_VAL : u[vertex->first]);
    for (std::size_t dof = 0; dof < u.size(); ++dof) u[dof] -= level * response[dof];
  }
}

void FloatingFaces::release(const LinearSystem& system, std::span<const double> right,
                            std::span<double> u) const {
  Matrix drops = holding_heats(system, right, u);
  solve_lower(conductances_, count(rows_), drops);
  solve_upper(conductances_, count(rows_), drops);
  for (int i = 0; i < count(rows_); ++i) {
    for (std::size_t dof = 0; dof < u.size(); ++dof) u[dof] -= drops[i][0] * rows_[i].response[dof];
  }
}

}  // namespace vem
