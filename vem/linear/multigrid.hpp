#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>
#include "vem/linear/prolongation.hpp"

namespace vem {

/// One cycle of algebraic multigrid with Gauss-Seidel sweeps: a symmetric, positive stand-in for the inverse
/// of a matrix.
class Multigrid {
 public:
  /// Takes a lower triangle. Throws NotPositiveDefinite.
  explicit Multigrid(SparseRows matrix);

  void apply(std::span<const double> b, std::span<double> x);
  /// The same, twice over if that costs little beside a finer level of so many entries. It keeps the
  /// iterations from growing with the levels.
  void apply_below(std::size_t finer_entries, std::span<const double> b, std::span<double> x);
  /// What one cycle reads.
  [[nodiscard]] double bytes() const;

 private:
  void factorize();
  void substitute(std::span<const double> b, std::span<double> x) const;
  /// From x = 0. It leaves the residual in `work_`.
  void sweep_up(std::span<const double> b, std::span<double> x);
  void sweep_down(std::span<const double> b, std::span<double> x);

  SparseRows matrix_;
  std::vector<double> inverse_diagonal_;
  std::vector<double> work_;
  /// These two serve the second cycle.
  std::vector<double> left_;
  std::vector<double> change_;
  /// The last level has only this.
  Matrix factor_;
  std::optional<Prolongation> prolongation_;
  std::unique_ptr<Multigrid> coarser_;
  std::vector<double> coarse_b_;
  std::vector<double> coarse_x_;
};

}  // namespace vem
