#pragma once

#include <functional>
#include <vector>

#include "vem/mesh/mesh.hpp"

namespace vem {

/// The sets of cells that hang together by their faces, numbered alike on all ranks.
struct Bodies {
  /// Couplings and ties join cells too, but for those that are broken. They are numbered in that order. All
  /// ranks must make it.
  explicit Bodies(const Mesh& mesh, const std::function<bool(Index coupling)>& is_broken = {});

  Index size = 0;
  std::vector<Index> of_cells;
};

}  // namespace vem
