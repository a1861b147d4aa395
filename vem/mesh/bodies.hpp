#pragma once

#include <functional>
#include <vector>

#include "vem/mesh/mesh.hpp"

namespace vem {

/// The sets of cells that hang together by their faces, numbered alike on all ranks.
struct Bodies {
  /// Nothing is joined across a barrier, which must be no cut between ranks. All ranks must make it.
  explicit Bodies(const Mesh& mesh, const std::function<bool(Index face)>& is_barrier = {});

  Index size = 0;
  std::vector<Index> of_cells;
};

}  // namespace vem
