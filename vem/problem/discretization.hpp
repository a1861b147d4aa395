#pragma once

#include "vem/element/dof_map.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

/// A problem and the space that it is solved in. All of it must outlive whoever holds this.
struct Discretization {
  const DofMap& dofs;
  const Problem& problem;
  const RowSelection& selection;
  const SolveOptions& options;
  /// The multiple of the mass matrix that joins the stiffness.
  double sigma = 0;
};

}  // namespace vem
