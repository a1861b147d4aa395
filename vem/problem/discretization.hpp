#pragma once

#include "vem/element/dof_map.hpp"
#include "vem/problem/model.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

/// A problem and the space that it is solved in. All of it must outlive whoever holds this.
struct Discretization {
  const DofMap& dofs;
  const Model& model;
  const RowSelection& selection;
  const SolveOptions& options;
};

}  // namespace vem
