#include "vem/equation/linear_system.hpp"

#include <functional>
#include <utility>

namespace vem {

LinearSystem::LinearSystem(const DiscreteSpace& space, SparseMatrix matrix,
                           const std::vector<LinearDof>& linear, const SolveOptions& options, int solves)
    : dofs_(space.dofs),
      sharing_(space.sharing),
      matrix_(std::move(matrix)),
      condensation_(space.condensed_blocks()),
      solver_(space, matrix_, linear, options, solves),
      lifting_(dofs_.size()),
      right_(dofs_.first_fixed()) {
  condensation_.eliminate(matrix_);
}

void LinearSystem::replace(SparseMatrix matrix, bool has_changed_little) {
  matrix_ = std::move(matrix);
  condensation_.eliminate(matrix_);
  is_prepared_ = false;
  has_changed_little_ = has_changed_little;
}

void LinearSystem::hold(std::span<const double> values) { multiply_fixed_rows(values, lifting_); }

void LinearSystem::prepare(const Progress& progress) {
  if (!is_prepared_) solver_.prepare(progress, has_changed_little_);
  is_prepared_ = true;
}

double LinearSystem::solve(std::span<const double> b, std::span<double> u, bool is_from_other_loads,
                           const Progress& progress) {
  std::transform(b.begin(), b.begin() + count(right_), lifting_.begin(), right_.begin(), std::minus<>());
  return solve_for_right(u, is_from_other_loads, progress);
}

std::vector<double> LinearSystem::solve_unheld(std::span<const double> b, const Progress& progress) {
  std::copy_n(b.begin(), right_.size(), right_.begin());
  std::vector<double> u(dofs_.size(), 0);
  solve_for_right(u, false, progress);
  return u;
}

double LinearSystem::solve_for_right(std::span<double> u, bool is_from_other_loads,
                                     const Progress& progress) {
  prepare(progress.part(0, 0.35));
  condensation_.reduce(matrix_, right_);
  const std::span free = std::span(right_).first(dofs_.free_size());
  sharing_.add_parts(free);
  if (is_from_other_loads) solver_.fit_guess(free, u.first(free.size()));
  const double residual = solver_.solve(free, u.first(free.size()), progress.part(0.35, 1));
  condensation_.recover(matrix_, right_, u);
  return residual;
}

double LinearSystem::estimate_condition(const Progress& progress) {
  prepare(progress.part(0, 0));
  return solver_.estimate_condition(progress);
}

}  // namespace vem
