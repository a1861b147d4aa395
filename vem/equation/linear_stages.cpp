#include "vem/equation/linear_stages.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>
#include "vem/base/stopwatch.hpp"
#include "vem/equation/heat_balance.hpp"

namespace vem {

void LinearStages::choose(double sigma) {
  const auto known =
      std::find_if(kept_.begin(), kept_.end(), [&](const Kept& each) { return each.sigma == sigma; });
  if (known != kept_.end()) return kept_.splice(kept_.begin(), kept_, known);
  if (!kept_.empty() && most_kept_ == 0) {
    const Communicator& communicator = equation_.space().mesh().communicator();
    const double room =
        memory_for_solve(equation_.task().options, communicator) / 3 / std::max(solver()->bytes(), 1.0);
    constexpr double enough = 32;
    most_kept_ =
        equation_.is_nonlinear() ? 1 : communicator.min(static_cast<int>(std::clamp(room, 1.0, enough)));
  }
  const auto outdated = std::find_if(kept_.begin(), kept_.end(), [&](const Kept& each) {
    return each.matrix_version != equation_.matrix_version();
  });
  if (outdated != kept_.end()) return kept_.splice(kept_.begin(), kept_, outdated);
  if (!kept_.empty() && count(kept_) >= most_kept_)
    return kept_.splice(kept_.begin(), kept_, std::prev(kept_.end()));
  kept_.emplace_front();
}

LinearSystem& LinearStages::system(double sigma) {
  choose(sigma);
  Kept& own = kept_.front();
  if (own.sigma != sigma || own.matrix_version != equation_.matrix_version()) {
    const Discretization& task = equation_.task();
    SparseMatrix matrix = equation_.matrix(sigma);
    if (sigma == 0)
      loose_ = std::make_unique<LooseBodies>(task, equation_.space().sharing, equation_.operators(), matrix);
    if (own.system) {
      own.system->replace(std::move(matrix), equation_.is_nonlinear() && own.sigma == sigma);
    } else {
      own.system = std::make_unique<LinearSystem>(equation_.space(), std::move(matrix),
                                                  equation_.operators().linear, task.options, solves_);
      if (kept_.size() > 1) own.system->imitate(*std::next(kept_.begin())->system);
    }
    own = {std::move(own.system), sigma, equation_.matrix_version()};
  }
  if (std::exchange(own.held_version, equation_.held_version()) != equation_.held_version())
    own.system->hold(equation_.held_values());
  return *own.system;
}

const FloatingFaces* LinearStages::floating_faces(const Progress& progress) {
  Kept& own = kept_.front();
  if (!own.floating && equation_.task().model.problem.has_rows(BoundaryType::isothermal))
    own.floating = std::make_unique<FloatingFaces>(equation_, *own.system, progress.part(0, 0));
  return own.floating.get();
}

int LinearStages::factorizations() const {
  int sum = 0;
  for (const Kept& each : kept_) sum += each.system->solver().preparations();
  return sum;
}

std::vector<double> LinearStages::damp(double sigma, std::span<const double> v, const Progress& progress) {
  const Stopwatch clock;
  right_.resize(v.size());
  equation_.operators().mass.multiply(v, right_);
  add_term(equation_.operators().latent, right_);
  for (double& value : right_) value *= sigma;
  std::vector<double> result = system(sigma).solve_unheld(right_, progress);
  if (const FloatingFaces* floating = floating_faces(progress))
    floating->release(*kept_.front().system, right_, result);
  seconds += clock.seconds();
  return result;
}

State LinearStages::solve(double sigma, std::span<const double> h, std::span<const double> guess,
                          const Progress& progress) {
  const Stopwatch clock;
  const Operators& operators = equation_.operators();
  const DofMap& dofs = equation_.space().dofs;
  LinearSystem& linear = system(sigma);
  right_.assign(dofs.size(), 0);
  if (sigma > 0) operators.mass.multiply(h, right_);
  for (std::size_t dof = 0; dof < operators.latent.size(); ++dof) right_[dof] -= operators.latent[dof];
  for (Index dof = 0; dof < dofs.size(); ++dof)
    right_[dof] = sigma * right_[dof] + operators.source[dof] + operators.boundary_load[dof];
  if (loose_) loose_->balance(operators, right_);

  State state{equation_.moment().time, equation_.held_values()};
  const FloatingFaces* floating = floating_faces(progress);
  std::vector<double> lowered;
  if (floating != nullptr) {
    lowered.assign(guess.begin(), guess.end());
    lowered.resize(dofs.size());
    floating->lower(lowered);
  }
  if (!guess.empty())
    std::copy_n(floating == nullptr ? guess.data() : lowered.data(), dofs.free_size(), state.u.begin());
  state.residual =
      linear.solve(right_, state.u, std::exchange(has_new_loads_, false) && sigma == 0, progress);
  equation_.doubts.check_residual(state.residual, linear.solver().error());
  if (floating != nullptr) floating->release(linear, right_, state.u);
  if (loose_) loose_->level(operators, guess, state.u);

  excess_.resize(dofs.size());
  linear.multiply_fixed_rows(state.u, excess_);
  for (Index dof = dofs.first_fixed(); dof < dofs.size(); ++dof) excess_[dof] -= right_[dof];
  state.rate.resize(h.size());
  for (std::size_t dof = 0; dof < h.size(); ++dof) state.rate[dof] = sigma * (state.u[dof] - h[dof]);
  find_balance(equation_, sigma, excess_, state);
  seconds += clock.seconds();
  return state;
}

}  // namespace vem
