#pragma once

#include "vem/linear/prolongation.hpp"

namespace vem {

/// A coarse level for multigrid, whose unknowns are some of the free DOFs.
struct CoarseSpace {
  /// In rising order.
  std::vector<Index> dofs;
  Prolongation prolongation;
};

}  // namespace vem
