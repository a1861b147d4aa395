#pragma once

#include <memory>
#include <string>

#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// Solves with the free rows of one matrix, many times over. The matrix must outlive it unchanged.
class LinearSolver {
 public:
  struct Outcome {
    bool converged = true;
    int iterations = 0;
  };

  LinearSolver() = default;
  LinearSolver(const LinearSolver&) = delete;
  LinearSolver& operator=(const LinearSolver&) = delete;
  virtual ~LinearSolver() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  /// Takes the right-hand side summed over ranks, and a first guess in x.
  virtual Outcome solve(std::span<const double> b, std::span<double> x, const Progress& progress) = 0;
  /// Makes an iterative solver give up after so many iterations, if its own limit is higher.
  virtual void set_patience(int /*iterations*/) {}
};

class NotPositiveDefinite : public Error {
 public:
  NotPositiveDefinite()
      : Error(
            "The matrix is not positive definite. Check that Reaction is not too negative. If the mesh has "
            "very thin cells, "
            "use Stabilization \"Automatic\", a lower Order, or AgglomerateMesh with Method \"Repair\".") {}
};

}  // namespace vem
