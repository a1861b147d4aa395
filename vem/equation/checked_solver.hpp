#pragma once

#include "vem/element/linear_dofs.hpp"
#include "vem/equation/discrete_space.hpp"
#include "vem/linear/cholesky_solver.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// Picks a linear solver for the free rows of a matrix, and trusts no answer before it has seen the residual.
class CheckedSolver {
 public:
  /// `solves` is how many right-hand sides are expected for each matrix.
  CheckedSolver(const DiscreteSpace& space, const SparseMatrix& matrix, const std::vector<LinearDof>& linear,
                const SolveOptions& options, int solves);

  /// Makes the choice of a solver for another matrix on the same pattern, without weighing it again.
  void imitate(const CheckedSolver& other);

  /// Counts as if it were new, for matrices with other coefficients. It keeps its order, its symbolic factor
  /// and its preconditioner.
  void start_anew(int solves);

  /// Call it whenever the matrix has changed. If it has changed little, an old factor may go on serving as a
  /// preconditioner.
  void prepare(const Progress& progress, bool has_changed_little = false);
  /// Scales x and adds a constant to it, so that it has the least error in energy. If x solved for another
  /// power or ambient, that is often the answer.
  void fit_guess(std::span<const double> b, std::span<double> x);
  /// Takes the right-hand side summed over ranks, and a first guess in x. Returns the residual, or throws if
  /// that is so large that the answer means nothing.
  double solve(std::span<const double> b, std::span<double> x, const Progress& progress);
  /// The 2-norm condition number, from below, by Lanczos iteration on the matrix and on its inverse.
  double estimate_condition(const Progress& progress);

  [[nodiscard]] GlobalIndex size() const { return size_; }
  [[nodiscard]] std::string name() const { return solver_ ? solver_->name() : "None"; }
  [[nodiscard]] int iterations() const { return iterations_; }
  /// The relative error of the last solve, roughly.
  [[nodiscard]] double error() const { return error_; }
  /// What it takes with its matrix, roughly.
  [[nodiscard]] double bytes() const;
  [[nodiscard]] int preparations() const { return preparations_; }

 private:
  [[nodiscard]] bool prefers_direct(const Progress& progress);
  /// Whether factorising fits in memory, and beats an iteration that takes this many times as long as usual.
  [[nodiscard]] bool is_direct_faster(double slowness, const Progress& progress);
  /// Gives up early if the iteration is slow and the direct solver would be faster.
  LinearSolver::Outcome solve_patiently(std::span<const double> b, std::span<double> x,
                                        const Progress& progress);
  /// By conjugate gradients. Gives up once factorising anew would have been about as fast.
  bool solve_with_old_factor(std::span<const double> b, std::span<double> x, const Progress& progress);
  void analyze(const Progress& progress);
  void use_direct(const Progress& progress);
  void use_iterative(const Progress& progress);
  /// Whether the diagonal has changed so evenly that the preconditioner still serves.
  [[nodiscard]] bool fits_preconditioner() const;
  void multiply(std::span<const double> x, std::span<double> y) const;
  double residual(std::span<const double> b, std::span<const double> x);
  /// By the correction that the last residual calls for.
  double estimate_error(std::span<const double> b, std::span<const double> x, const Progress& progress);

  const DofMap& dofs_;
  const DofSharing& sharing_;
  const SparseMatrix& matrix_;
  const std::vector<LinearDof>& linear_;
  const SolveOptions& options_;
  int solves_;
  GlobalIndex size_;
  std::unique_ptr<CholeskySolver> cholesky_;
  std::unique_ptr<LinearSolver> other_;
  LinearSolver* solver_ = nullptr;
  bool is_direct_ = false;
  bool has_chosen_ = false;
  std::shared_ptr<const std::vector<Index>> order_;
  bool has_old_factor_ = false;
  bool has_weighed_direct_ = false;
  /// One over the diagonal, and zero for the DOFs of other ranks.
  std::vector<double> row_weights_;
  /// Those when our own iterative solver was made. Empty for any other.
  std::vector<double> preconditioned_weights_;
  bool has_old_preconditioner_ = false;
  std::vector<double> product_;
  double error_ = 0;
  int iterations_ = 0;
  /// With a preconditioner of its own matrix.
  int most_iterations_ = 0;
  int preparations_ = 0;
};

/// The bytes that this rank may still take.
double memory_for_solve(const SolveOptions& options, const Communicator& communicator);

}  // namespace vem
