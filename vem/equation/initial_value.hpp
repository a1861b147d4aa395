#pragma once

#include "vem/equation/discrete_space.hpp"
#include "vem/problem/discretization.hpp"

namespace vem {

struct InitialValue {
  std::vector<double> dofs;
  /// Of the data that was sampled on this rank.
  Range range;
};

/// Interpolates smooth data. Data that jumps, or that is too narrow for the mesh, keeps its heat ∫ c u: each
/// cell takes its own values, and those of a shared DOF are weighed by the capacity behind them.
InitialValue initial_value(const Discretization& task, const DiscreteSpace& space, const Progress& progress);

}  // namespace vem
