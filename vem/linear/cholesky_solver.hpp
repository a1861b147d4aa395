#pragma once

#include "vem/linear/linear_solver.hpp"

namespace vem {

/// Sparse Cholesky on one rank, by CHOLMOD. Making one only analyses the pattern, so its cost can be weighed.
class CholeskySolver : public LinearSolver {
 public:
  /// Without an order of elimination, CHOLMOD chooses one.
  explicit CholeskySolver(const SparseMatrix& matrix, std::vector<Index> order = {});
  ~CholeskySolver() override;

  [[nodiscard]] double factor_entries() const;
  [[nodiscard]] double factor_operations() const;
  [[nodiscard]] double bytes_needed() const;
  /// Call it again after the matrix's values change. Throws NotPositiveDefinite.
  void factorize(const Progress& progress = {});

  [[nodiscard]] std::string name() const override { return "Cholesky (CHOLMOD)"; }
  Outcome solve(std::span<const double> b, std::span<double> x, const Progress& progress) override;

 private:
  struct State;
  const SparseMatrix& matrix_;
  std::shared_ptr<State> state_;
};

}  // namespace vem
