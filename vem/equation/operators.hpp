#pragma once

#include <array>
#include <vector>
#include "vem/linear/sparse_matrix.hpp"
#include "vem/terms/local_operators.hpp"

namespace vem {

/// What the heat flows of a solution are read from. It gathers the like-named members of LocalOperators.
struct Accounts {
  Supply source;
  /// The same for each cell that has any.
  std::vector<std::pair<Index, double>> cell_sources;

  /// By row, and for each face of each.
  std::vector<Supply> rows;
  std::vector<RowSupply> supplies;
  std::vector<RowWeight> losses;
  std::vector<RowWeight> crossings;
  std::vector<TieWeight> tie_crossings;
  std::vector<TieWeight> tie_offsets;
  std::vector<double> reaction;
  /// M times the DOFs of the function 1.
  std::vector<double> capacities;

  /// The heat that crosses each of so many ties towards its front.
  [[nodiscard]] std::vector<double> heat_through_ties(std::size_t ties, std::span<const double> u) const {
    std::vector<double> heat(ties, 0);
    for (const auto& [tie, dof, weight] : tie_crossings) heat[tie] += weight * u[dof];
    for (const TieWeight& offset : tie_offsets) heat[offset.tie] += offset.weight;
    return heat;
  }
};

/// For each of the ordered cells that keeps a summary, its DOFs, and their shares in its mean and flux.
struct CellSummaries {
  Lists dofs;
  std::vector<std::array<double, 4>> shares;
};

inline constexpr double doubtful_jump = 2;

/// The cells that deserve a warning.
struct Suspects {
  double projection_error = 0;
  Index thinnest_cell = none;
  /// The cells in which the conductivity jumps by more than doubtful_jump, and the worst of them.
  Index cells_with_jumps = 0;
  double worst_jump = 1;
  Index worst_jump_cell = none;
};

/// This rank's part of M ∂u/∂t + K u = F at one moment.
struct Operators {
  Operators(const Pattern& pattern, Index free_size)
      : stiffness(pattern, free_size), mass(pattern, free_size) {}

  /// K
  SparseMatrix stiffness;
  /// M, which a steady problem leaves empty.
  SparseMatrix mass;
  // F is the sum of these two.
  std::vector<double> source;
  std::vector<double> boundary_load;
  /// The part of that which periodic jumps give. It may be empty.
  std::vector<double> jump_load;
  /// See LocalOperators. Empty unless a capacity uses T().
  std::vector<double> latent;

  std::vector<LinearDof> linear;
  std::vector<char> anchored_cells;
  /// For each coupling, and then for each tie.
  std::vector<char> conducting_couplings;
  Accounts accounts;
  CellSummaries summaries;
  Suspects suspects;
};

}  // namespace vem
