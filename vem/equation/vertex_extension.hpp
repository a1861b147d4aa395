#pragma once

#include <span>
#include "vem/element/dof_map.hpp"
#include "vem/element/linear_dofs.hpp"
#include "vem/linear/coarse_space.hpp"
#include "vem/linear/sparse_matrix.hpp"

namespace vem {

/// Extends values at the free vertices to the other free DOFs, exactly for linear functions. It gives
/// multigrid a coarse level that looks like an order-1 problem.
CoarseSpace vertex_extension(const DofMap& dofs, std::span<const LinearDof> linear);

}  // namespace vem
