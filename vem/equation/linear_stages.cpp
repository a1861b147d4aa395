#include "vem/equation/linear_stages.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>
#include "vem/base/stopwatch.hpp"
#include "vem/equation/heat_balance.hpp"

namespace vem {

LinearSystem& LinearStages::system(double sigma) {
  const Discretization& task = equation_.task();
  if (!system_ || sigma != sigma_ || matrix_version_ != equation_.matrix_version()) {
    SparseMatrix matrix = equation_.matrix(sigma);
    if (sigma == 0)
      loose_ = std::make_unique<LooseBodies>(task, equation_.space().sharing, equation_.operators(), matrix);
    if (system_) {
      system_->replace(std::move(matrix), equation_.is_nonlinear());
    } else {
      system_ = std::make_unique<LinearSystem>(equation_.space(), std::move(matrix),
                                               equation_.operators().linear, task.options, solves_);
    }
    sigma_ = sigma;
    matrix_version_ = equation_.matrix_version();
    held_version_ = 0;
  }
  if (std::exchange(held_version_, equation_.held_version()) != equation_.held_version())
    system_->hold(equation_.held_values());
  return *system_;
}

State LinearStages::solve(double sigma, std::span<const double> h, std::span<const double> guess,
                          const Progress& progress) {
  const Stopwatch clock;
  const Operators& operators = equation_.operators();
  const DofMap& dofs = equation_.space().dofs;
  LinearSystem& linear = system(sigma);
  right_.assign(dofs.size(), 0);
  if (sigma > 0) operators.mass.multiply(h, right_);
  for (Index dof = 0; dof < dofs.size(); ++dof)
    right_[dof] = sigma * right_[dof] + operators.source[dof] + operators.boundary_load[dof];
  if (loose_) loose_->balance(operators, right_);

  State state{equation_.moment().time, equation_.held_values()};
  if (!guess.empty()) std::copy_n(guess.begin(), dofs.free_size(), state.u.begin());
  state.residual =
      linear.solve(right_, state.u, std::exchange(has_new_loads_, false) && sigma == 0, progress);
  equation_.doubts.check_residual(state.residual, linear.solver().error());
  if (loose_) loose_->level(operators, guess, state.u);

  excess_.resize(dofs.size());
  linear.multiply_fixed_rows(state.u, excess_);
  for (Index dof = dofs.first_fixed(); dof < dofs.size(); ++dof) excess_[dof] -= right_[dof];
  state.rate.resize(h.size());
  for (std::size_t dof = 0; dof < h.size(); ++dof) state.rate[dof] = sigma * (state.u[dof] - h[dof]);
  find_balance(equation_, excess_, state);
  seconds += clock.seconds();
  return state;
}

}  // namespace vem
