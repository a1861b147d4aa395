#pragma once

#include "vem/linear/dof_sharing.hpp"
#include "vem/solver/cell_assembler.hpp"

namespace vem {

struct InitialValue {
  std::vector<double> dofs;
  /// Of the data that was sampled on this rank.
  Range range;
};

/// The DOFs of a constant.
std::vector<double> constant_dofs(const DofMap& dofs, double value);

/// Interpolates smooth data. Data that jumps, or that is too narrow for the mesh, keeps its heat ∫ c u: each
/// cell takes its own values, and those of a shared DOF are weighed by the capacity behind them.
InitialValue initial_value(const Discretization& task, const DofSharing& sharing, const Progress& progress);

}  // namespace vem
