#pragma once

#include <memory>

#include "vem/problem/problem.hpp"
#include "vem/results/solution.hpp"

namespace vem {

/// Throws unless the order, the quadrature degree and the time steps are in range.
void check_options(const Problem& problem, const SolveOptions& options);

/// Assembles and factorises once, then gives the solution at any time step, in any order and in bounded
/// memory. The mesh must outlive it. After it has thrown, make a new one.
class Solver {
 public:
  Solver(const Mesh& mesh, Problem problem, SolveOptions options);
  ~Solver();
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// Step 0 is the initial value. The Poisson equation has one solution, whatever the step.
  Solution at_step(int step, const Progress& progress = {});

 private:
  class Stepper;
  std::unique_ptr<Stepper> stepper_;
};

/// The solution of the Poisson equation, or of the heat equation at its end time.
Solution solve(const Mesh& mesh, const Problem& problem, const SolveOptions& options = {});

}  // namespace vem
