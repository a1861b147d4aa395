#pragma once

#include "vem/solver/discrete_problem.hpp"

namespace vem {

/// Solves a steady problem, estimates its error and raises orders, until the estimate is below the tolerance
/// or the mesh allows no better. Its arguments must outlive it.
class AdaptiveSolve {
 public:
  AdaptiveSolve(const Mesh& mesh, const Problem& problem, const RowSelection& selection,
                const SolveOptions& options, const Progress& progress);

  /// The last round, with the outputs that the options now ask for.
  Solution describe(const Progress& progress);

 private:
  const Problem& problem_;
  const SolveOptions& options_;
  std::optional<DiscreteProblem> discrete_;
  State state_;
  ErrorEstimate estimate_;
  std::vector<Round> rounds_;
  double assembly_seconds_ = 0;
  double solve_seconds_ = 0;
};

/// Names the cell with the largest error on any rank. All ranks must call it.
std::string worst_place(const Mesh& mesh, const Problem& problem, const ErrorEstimate& estimate);

}  // namespace vem
