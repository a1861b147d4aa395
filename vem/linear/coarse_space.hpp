#pragma once

#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// A DOF's value for the functions 1, x, y and z.
struct LinearDof {
  double one = 0;
  Vec3 position;
};

/// Extends values at the free vertices to all free DOFs, exactly for linear functions. It gives multigrid a
/// coarse level that looks like an order-1 problem. Its columns are the vertices' DOFs.
struct CoarseSpace {
  Pattern pattern;
  std::vector<double> values;
  /// For each free DOF, whether it is a vertex's.
  std::vector<bool> is_vertex;
};

CoarseSpace vertex_coarse_space(const DofMap& dofs, std::span<const LinearDof> linear);

}  // namespace vem
