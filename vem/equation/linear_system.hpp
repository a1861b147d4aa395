#pragma once

#include <span>
#include <vector>
#include "vem/equation/checked_solver.hpp"
#include "vem/linear/condensation.hpp"

namespace vem {

/// A u = b for one matrix and many right-hand sides, with some DOFs held and the moments of cells condensed
/// out. Its arguments must outlive it.
class LinearSystem {
 public:
  /// `solves` is how many right-hand sides are expected for each matrix.
  LinearSystem(const DiscreteSpace& space, SparseMatrix matrix, const std::vector<LinearDof>& linear,
               const SolveOptions& options, int solves);
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  ~LinearSystem() = default;

  /// If it has changed little, the old factor may go on serving as a preconditioner. Call hold() next.
  void replace(SparseMatrix matrix, bool has_changed_little);
  /// Takes the values of the fixed DOFs.
  void hold(std::span<const double> values);

  /// Takes this rank's part of b, and the held values and a first guess in u. Returns the residual. A guess
  /// from other loads is scaled and shifted first.
  double solve(std::span<const double> b, std::span<double> u, bool is_from_other_loads,
               const Progress& progress);
  /// Sets the fixed entries of the result to those of this rank's part of A u.
  void multiply_fixed_rows(std::span<const double> u, std::span<double> result) const {
    matrix_.multiply_from(dofs_.first_fixed(), u, result);
  }
  double estimate_condition(const Progress& progress);
  /// Solves with the fixed DOFs at zero.
  std::vector<double> solve_unheld(std::span<const double> b, const Progress& progress);
  void start_anew(int solves) { solver_.start_anew(solves); }
  void imitate(const LinearSystem& other) { solver_.imitate(other.solver_); }
  [[nodiscard]] const CheckedSolver& solver() const { return solver_; }

 private:
  void prepare(const Progress& progress);
  /// For the right-hand side in `right_`.
  double solve_for_right(std::span<double> u, bool is_from_other_loads, const Progress& progress);

  const DofMap& dofs_;
  const DofSharing& sharing_;
  SparseMatrix matrix_;
  Condensation condensation_;
  CheckedSolver solver_;
  bool is_prepared_ = false;
  bool has_changed_little_ = false;
  /// What the held values add to the other rows.
  std::vector<double> lifting_;
  std::vector<double> right_;
};

}  // namespace vem
