#include "vem/equation/checked_solver.hpp"

#include <algorithm>

#include "vem/base/joint_release.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/range.hpp"
#include "vem/base/rank_share.hpp"
#include "vem/equation/ordering.hpp"
#include "vem/equation/vertex_extension.hpp"
#include "vem/linear/aggregation.hpp"
#include "vem/linear/conjugate_gradients.hpp"
#include "vem/linear/lanczos.hpp"
#include "vem/linear/petsc_solver.hpp"

namespace vem {
namespace {

// Above this residual the error is estimated. In flat cells rounding alone leaves a far larger one, and a
// good answer.
constexpr double harmless_residual = 1e-7;
constexpr double meaningless_error = 1e-3;
// Up to this size a factorisation is quick on any mesh.
constexpr GlobalIndex always_direct_size = 10000;
// Up to this size MUMPS is quick in 2D. In 3D, this many DOFs for each solve are not worth analysing.
constexpr GlobalIndex flat_direct_size = 200000;
constexpr GlobalIndex direct_size_per_solve = 10000;
// The cost of the solvers for each operation or entry, in seconds on two cores. Only their ratios matter.
constexpr double factorization_seconds_per_operation = 2e-11;
constexpr double factorization_seconds_per_entry = 2e-8;
constexpr double substitution_seconds_per_entry = 1.3e-9;
constexpr double iterative_seconds_per_entry = 1.6e-7;

}  // namespace

double memory_for_solve(const SolveOptions& options, const Communicator& communicator) {
  return options.memory_limit > 0 ? options.memory_limit : memory_for_rank(communicator.ranks_on_node());
}

CheckedSolver::CheckedSolver(const DiscreteSpace& space, const SparseMatrix& matrix,
                             const std::vector<LinearDof>& linear, const SolveOptions& options, int solves)
    : dofs_(space.dofs),
      sharing_(space.sharing),
      matrix_(matrix),
      linear_(linear),
      options_(options),
      solves_(solves),
      size_(sharing_.number(std::vector<bool>(dofs_.free_size(), true)).total),
      product_(dofs_.free_size()) {}

void CheckedSolver::analyze(const Progress& progress) {
  const bool dissects = dofs_.mesh().dimension == 3 && dofs_.free_size() > dofs_.mesh().cell_count();
  if (!order_)
    order_ = std::make_shared<const std::vector<Index>>(dissects ? dissection_order(dofs_, progress)
                                                                 : std::vector<Index>());
  cholesky_ = std::make_unique<CholeskySolver>(matrix_, *order_);
}

void CheckedSolver::imitate(const CheckedSolver& other) {
  is_direct_ = other.is_direct_;
  has_chosen_ = other.has_chosen_;
  has_weighed_direct_ = other.has_weighed_direct_;
  order_ = other.order_;
}

void CheckedSolver::start_anew(int solves) {
  if (std::exchange(solves_, solves) != solves) has_chosen_ = false;
  preparations_ = 0;
}

bool CheckedSolver::fits_preconditioner() const {
  if (preconditioned_weights_.empty()) return false;
  Range ratios;
  for (std::size_t dof = 0; dof < row_weights_.size(); ++dof)
    ratios.add(preconditioned_weights_[dof] / row_weights_[dof]);
  // The iterations grow by the root of this at most, which costs about as much as a new one. The tolerance
  // counts on a like scale.
  constexpr double widest_spread = 2;
  constexpr double greatest_factor = 10;
  return ratios.high < widest_spread * ratios.low && ratios.high < greatest_factor &&
         ratios.low > 1 / greatest_factor;
}

double CheckedSolver::bytes() const {
  const auto entries = static_cast<double>(matrix_.values().size());
  // MUMPS fills in about this much, and multigrid needs a tenth of it.
  constexpr double bytes_for_each_entry = 500;
  return 8 * entries +
         (cholesky_ ? cholesky_->bytes_needed() : entries * bytes_for_each_entry / (is_direct_ ? 1 : 10));
}

bool CheckedSolver::prefers_direct(const Progress& progress) {
  if (options_.linear_solver != LinearSolverChoice::automatic)
    return options_.linear_solver == LinearSolverChoice::direct;
  if (size_ <= always_direct_size) return true;
  const bool is_3d = dofs_.mesh().dimension == 3;
  if (sharing_.communicator().distributed()) return !is_3d && size_ <= flat_direct_size;
  if (is_3d && size_ > direct_size_per_solve * std::min(solves_, 100)) return false;

  return is_direct_faster(1, progress);
}

bool CheckedSolver::is_direct_faster(double slowness, const Progress& progress) {
  analyze(progress);
  const double direct = factorization_seconds_per_operation * cholesky_->factor_operations() +
                        (factorization_seconds_per_entry + substitution_seconds_per_entry * solves_) *
                            cholesky_->factor_entries();
  const double iterative =
      slowness * iterative_seconds_per_entry * matrix_.pattern().starts[dofs_.free_size()] * solves_;
  return direct < iterative &&
         cholesky_->bytes_needed() < memory_for_solve(options_, sharing_.communicator());
}

LinearSolver::Outcome CheckedSolver::solve_patiently(std::span<const double> b, std::span<double> x,
                                                     const Progress& progress) {
  if (has_old_preconditioner_) {
    // A like diagonal does not prove a like matrix.
    constexpr int few_more = 10;
    solver_->set_patience(most_iterations_ + most_iterations_ / 2 + few_more);
    const LinearSolver::Outcome outcome = solver_->solve(b, x, progress);
    solver_->set_patience(std::numeric_limits<int>::max());
    if (outcome.converged) return outcome;
    use_iterative(progress.part(0, 0));
  }
  if (is_direct_ || has_weighed_direct_ || sharing_.communicator().distributed() ||
      (options_.linear_solver == LinearSolverChoice::iterative && is_petsc_asked_for()))
    return solver_->solve(b, x, progress);
  // Stacks of very flat cells slow the iteration down, and are quick to factorise.
  const int slow_iterations = options_.linear_solver == LinearSolverChoice::automatic ? 80 : 400;
  solver_->set_patience(slow_iterations);
  const LinearSolver::Outcome first = solver_->solve(b, x, progress);
  solver_->set_patience(std::numeric_limits<int>::max());
  if (first.converged) return first;
  // The rest of the iteration at this rate, in usual solves of 40 iterations. One that is nearly there is
  // left to finish.
  constexpr double digits_wanted = 11;
  constexpr double greatest_slowness = 15;
  const double digits = -std::log10(residual(b, x));
  const double slowness =
      digits > 0 ? std::min(greatest_slowness, slow_iterations / 40.0 * (digits_wanted / digits - 1))
                 : greatest_slowness;
  has_weighed_direct_ = true;
  if (slowness > 1 && is_direct_faster(slowness, progress.part(0, 0))) return first;
  const LinearSolver::Outcome rest = solver_->solve(b, x, progress);
  return {rest.converged, first.iterations + rest.iterations};
}

bool CheckedSolver::solve_with_old_factor(std::span<const double> b, std::span<double> x,
                                          const Progress& progress) {
  double seconds_per_entry = factorization_seconds_per_entry;
  if (cholesky_)
    seconds_per_entry +=
        factorization_seconds_per_operation * cholesky_->factor_operations() / cholesky_->factor_entries();
  const auto most_iterations = static_cast<int>(seconds_per_entry / substitution_seconds_per_entry / 2);
  constexpr double tolerance = 1e-13;
  std::vector<double> left(b.size());
  std::vector<double> correction(b.size(), 0);
  std::vector<double> direction(b.size(), 0);
  multiply(x, product_);
  std::transform(b.begin(), b.end(), product_.begin(), left.begin(), std::minus<>());
  double energy = HUGE_VAL;
  for (int iteration = 0; iteration <= most_iterations; ++iteration) {
    if (!solver_->solve(left, correction, progress).converged) return false;
    const double earlier = std::exchange(energy, sharing_.dot(left, correction));
    if (energy <= tolerance * tolerance * std::abs(sharing_.dot(b, x))) return true;
    for (std::size_t i = 0; i < b.size(); ++i) direction[i] = correction[i] + energy / earlier * direction[i];
    multiply(direction, product_);
    const double step = energy / sharing_.dot(direction, product_);
    if (!(step > 0) || std::isinf(step)) return false;
    for (std::size_t i = 0; i < b.size(); ++i) {
      x[i] += step * direction[i];
      left[i] -= step * product_[i];
    }
  }
  return false;
}

void CheckedSolver::use_direct(const Progress& progress) {
  is_direct_ = true;
  has_old_preconditioner_ = false;
  preconditioned_weights_.clear();
  other_.reset();
  release_dropped(sharing_.communicator());
  const double memory = memory_for_solve(options_, sharing_.communicator());
  if (sharing_.communicator().distributed()) {
    other_ = make_mumps_solver(sharing_, matrix_, memory);
    solver_ = other_.get();
    return;
  }
  if (!cholesky_) analyze(progress);
  if (solver_ != cholesky_.get()) {
    require_memory(cholesky_->bytes_needed(), memory,
                   message("Factorising the matrix of these ", size_, " DOFs"),
                   options_.linear_solver == LinearSolverChoice::direct ? "Use LinearSolver \"Iterative\"."
                                                                        : smaller_solve_advice);
  }
  cholesky_->factorize(progress);
  solver_ = cholesky_.get();
}

void CheckedSolver::use_iterative(const Progress& progress) {
  cholesky_.reset();
  other_.reset();
  has_old_preconditioner_ = false;
  preconditioned_weights_.clear();
  const Entities& entities = dofs_.entities();
  // The first is far below the error of low orders. The second keeps the sixth digit of an error of 1e-6.
  const double tolerance = entities.space() == Space::serendipity && entities.order() <= 3 ? 1e-10 : 1e-12;
  const bool has_only_vertices = entities.order() == 1;
  if (sharing_.communicator().distributed() || is_petsc_asked_for()) {
    other_ = make_multigrid_solver(
        sharing_, matrix_, has_only_vertices ? std::nullopt : std::optional(vertex_extension(dofs_, linear_)),
        tolerance, progress);
  } else {
    preconditioned_weights_ = row_weights_;
    const auto coarsen = [&] {
      return has_only_vertices ? aggregate(LowerRows::of(matrix_))
                               : vertex_extension(dofs_, linear_).prolongation;
    };
    other_ = std::make_unique<ConjugateGradients>(matrix_, coarsen, tolerance, progress);
  }
  solver_ = other_.get();
}

void CheckedSolver::prepare(const Progress& progress, bool has_changed_little) {
  if (size_ == 0) return;
  row_weights_ = matrix_.free_diagonal();
  sharing_.add_parts(row_weights_);
  for (Index dof = 0; dof < dofs_.free_size(); ++dof) {
    if (!(row_weights_[dof] > 0) || std::isinf(row_weights_[dof])) throw NotPositiveDefinite();
    row_weights_[dof] = sharing_.owns(dof) ? 1 / row_weights_[dof] : 0;
  }
  has_old_factor_ = has_changed_little && is_direct_ && solver_ != nullptr;
  if (has_old_factor_) return;
  ++preparations_;
  if (!std::exchange(has_chosen_, true)) is_direct_ = prefers_direct(progress);
  progress.report(0.1);
  if (is_direct_) return use_direct(progress);
  // A heat run solves with each matrix too often for that to pay.
  has_old_preconditioner_ = solves_ == 1 && fits_preconditioner();
  if (!has_old_preconditioner_) use_iterative(progress);
}

void CheckedSolver::multiply(std::span<const double> x, std::span<double> y) const {
  matrix_.multiply_free(x, y);
  sharing_.add_parts(y);
}

void CheckedSolver::fit_guess(std::span<const double> b, std::span<double> x) {
  if (size_ == 0 || is_direct_) return;
  std::vector<double> one(x.size());
  for (std::size_t dof = 0; dof < x.size(); ++dof) one[dof] = linear_[dof].one;
  multiply(one, product_);
  const double energy = sharing_.dot(one, product_);
  const double own_level = sharing_.dot(x, product_) / energy;
  const double level = sharing_.dot(one, b) / energy;
  for (std::size_t dof = 0; dof < x.size(); ++dof) x[dof] -= own_level * one[dof];
  multiply(x, product_);
  const double factor = sharing_.dot(x, b) / sharing_.dot(x, product_);
  const bool fits = std::isfinite(factor) && std::isfinite(level);
  for (std::size_t dof = 0; dof < x.size(); ++dof) x[dof] = fits ? factor * x[dof] + level * one[dof] : 0;
}

double CheckedSolver::residual(std::span<const double> b, std::span<const double> x) {
  multiply(x, product_);
  std::array<double, 2> squares{};
  for (std::size_t dof = 0; dof < b.size(); ++dof) {
    squares[0] += row_weights_[dof] * (b[dof] - product_[dof]) * (b[dof] - product_[dof]);
    squares[1] += row_weights_[dof] * b[dof] * b[dof];
  }
  sharing_.communicator().reduce(squares, Communicator::Reduction::sum);
  return squares[0] == 0 ? 0 : std::sqrt(squares[0] / squares[1]);
}

double CheckedSolver::estimate_error(std::span<const double> b, std::span<const double> x,
                                     const Progress& progress) {
  std::transform(b.begin(), b.end(), product_.begin(), product_.begin(), std::minus<>());
  std::vector<double> correction(x.size(), 0);
  if (!solver_->solve(product_, correction, progress).converged) return 1;
  return std::sqrt(sharing_.dot(correction, correction) / sharing_.dot(x, x));
}

double CheckedSolver::solve(std::span<const double> b, std::span<double> x, const Progress& progress) {
  if (size_ == 0) return 0;
  if (!sharing_.communicator().any(
          std::any_of(b.begin(), b.end(), [](double value) { return value != 0; }))) {
    std::fill(x.begin(), x.end(), 0);
    return iterations_ = 0;
  }
  if (has_old_factor_ && !solve_with_old_factor(b, x, progress)) prepare(progress);
  LinearSolver::Outcome outcome = has_old_factor_ ? LinearSolver::Outcome() : solve_patiently(b, x, progress);
  if (!outcome.converged && !is_direct_) {
    if (options_.linear_solver == LinearSolverChoice::iterative && is_petsc_asked_for()) {
      fail("The iterative solver stalled after ", outcome.iterations,
           " iterations. Use LinearSolver \"Direct\", or remove thin cells with AgglomerateMesh.");
    }
    use_direct(progress);
    outcome = solver_->solve(b, x, progress);
  }
  iterations_ = outcome.iterations;
  if (!has_old_preconditioner_) most_iterations_ = std::max(most_iterations_, iterations_);
  const double result = residual(b, x);
  if (!std::isfinite(result))
    fail("The solution is not finite. The data is too large for double precision: rescale it.");
  error_ = result > harmless_residual ? std::min(result, estimate_error(b, x, progress.part(1, 1))) : result;
  if (!(error_ <= meaningless_error)) {
    fail(
        "The linear system could not be solved: its residual is ", result,
        ". It is nearly singular. Check the boundary conditions, or remove thin cells with AgglomerateMesh.");
  }
  return result;
}

double CheckedSolver::estimate_condition(const Progress& progress) {
  if (size_ == 0) return 1;
  const auto forward = [&](std::span<const double> x, std::span<double> y) { multiply(x, y); };
  const auto inverse = [&](std::span<const double> x, std::span<double> y) {
    std::fill(y.begin(), y.end(), 0);
    solve(x, y, progress.part(0.5, 0.5));
  };
  const int own_iterations = iterations_;
  const double largest = largest_eigenvalue(forward, dofs_.free_size(), sharing_, progress.part(0, 0.5));
  const double result =
      largest * largest_eigenvalue(inverse, dofs_.free_size(), sharing_, progress.part(0.5, 1));
  iterations_ = own_iterations;
  return result;
}

}  // namespace vem
