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

  /// Goes on with other loads, coefficients or outputs on the same mesh, arrays and groups, and keeps what
  /// still holds. Returns false, and changes nothing, if more than that would differ.
  bool change(const Problem& problem, const SolveOptions& options);
  /// Step 0 is the initial value. The Poisson equation has one solution, whatever the step.
  Solution at_step(int step, const Progress& progress = {});
  /// Adaptive steps answer at the very time, and fixed ones at the nearest step.
  Solution at_time(double time, const Progress& progress = {});
  /// The faces that Contact and Bonded rows take.
  [[nodiscard]] std::vector<Index> joined_faces() const;

 private:
  class Stepper;
  const Mesh& mesh_;
  std::unique_ptr<Stepper> stepper_;
};

struct Preview {
  std::shared_ptr<const BoundaryFaces> faces;
  std::vector<std::string> warnings;
  /// See Solver.
  std::vector<Index> joined_faces;
};

/// Which faces each row takes. Of the tables it reads only the places and the types.
Preview preview_boundary(const Mesh& mesh, Problem problem);

/// The solution of the Poisson equation, or of the heat equation at its end time.
Solution solve(const Mesh& mesh, const Problem& problem, const SolveOptions& options = {});

}  // namespace vem
