#pragma once

#include "vem/element/dof_map.hpp"

namespace vem {

/// The DOFs of one entity after another in a space, to start from in a larger one on the same edges.
struct EarlierSolution {
  EarlierSolution(const DofMap& dofs, std::span<const double> u);

  /// Exact on vertices and edges, and for the moments that both spaces have.
  [[nodiscard]] std::vector<double> guess(const DofMap& dofs) const;

  std::vector<Index> starts{0};
  std::vector<double> values;
};

}  // namespace vem
