#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>
#include "vem/linear/incomplete_cholesky.hpp"
#include "vem/linear/linear_solver.hpp"
#include "vem/linear/multigrid.hpp"

namespace vem {

/// Conjugate gradients on one rank and all its threads. The preconditioner adds incomplete Cholesky to
/// multigrid on a coarser level. Adding keeps it positive however weak either is.
///
/// The product and the two substitutions share two sweeps through the rows, since reading those is most of
/// the time.
class ConjugateGradients : public LinearSolver {
 public:
  /// `coarsen` may be called on any thread. It stops at this relative error in energy, roughly.
  ConjugateGradients(const SparseMatrix& matrix, const std::function<Prolongation()>& coarsen,
                     double tolerance, const Progress& progress);

  [[nodiscard]] std::string name() const override { return "Conjugate gradients with multigrid"; }
  Outcome solve(std::span<const double> b, std::span<double> x, const Progress& progress) override;
  void set_patience(int iterations) override { patience_ = iterations; }
  /// What one iteration reads and writes, at the least.
  [[nodiscard]] double bytes_of_iteration() const;

 private:
  /// Two numbers that one instruction works on.
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
  struct Slot {
    /// The direction p, and L⁻¹ r.
    Pair gathered;
    /// What the later rows add to A p, and to the backward substitution.
    Pair scattered;
  };

  void factorize(const Progress& progress);
  /// Sets the residual for the best multiple of the guess, and returns that one's energy.
  double start(std::span<const double> b, std::span<double> x, int exponent);
  /// Moves x by so much of the direction. Returns the new residual times its preconditioned self.
  double step(double length, std::span<double> x);
  /// Makes the direction the preconditioned residual plus so much of the last. Returns its energy.
  double turn(double share);

  const SparseMatrix& matrix_;
  double tolerance_;
  int patience_ = std::numeric_limits<int>::max();
  std::unique_ptr<Prolongation> prolongation_;
  std::unique_ptr<Multigrid> multigrid_;
  /// The incomplete factor. Single precision does no harm, since it is positive whatever its rounding.
  std::vector<float> factor_;
  std::vector<double> inverse_pivots_;
  std::vector<Slot> slots_;
  std::vector<double> residual_;
  std::vector<double> coarse_residual_;
  std::vector<double> coarse_correction_;
  std::vector<double> part_sums_;
};

}  // namespace vem
