#pragma once

#include "tests/support/meshes.hpp"
#include "vem/solver/solve.hpp"

namespace vem::test {

/// A mesh, and a problem on it whose solution is known and is no polynomial.
struct HardProblem {
  enum class Kind {
    smooth,
    /// A narrow Gaussian.
    peaked,
    /// r^(2/3) at the re-entrant corner or edge of an L.
    l_shaped,
    /// The conductivity jumps from 1 to 1000 at x = 0.
    two_materials,
  };

  /// The last two are made of mirror images of the family's mesh, which conform.
  HardProblem(Kind kind, MeshFamily family, int resolution, double merge_percent = 100);
  HardProblem(const HardProblem&) = delete;
  HardProblem& operator=(const HardProblem&) = delete;

  /// The square of the true error in the energy norm.
  [[nodiscard]] double error_energy(const Solution& solution) const;
  /// The true error in the energy norm, over the norm of the solution.
  [[nodiscard]] double relative_error(const Solution& solution) const;

  Mesh mesh;
  Problem problem;
  std::vector<double> conductivities;
};

}  // namespace vem::test
