#pragma once

#include "vem/base/range.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// What the maximum principle says of u, from the data that has been sampled so far.
struct DataBounds {
  /// Dirichlet, ambient and initial values.
  Range levels;
  /// Sources and fluxes into the body.
  Range inputs;
  Range reactions;

  void add(const DataBounds& other) {
    levels.add(other.levels);
    inputs.add(other.inputs);
    reactions.add(other.reactions);
  }
};

/// Says where the values at the vertices leave the bounds by over a percent of their range, and what to do.
/// Empty if they do not. All ranks must call it.
std::string bounds_warning(const Mesh& mesh, const Problem& problem, const SolveOptions& options,
                           const DataBounds& bounds, std::span<const double> values, double time);

}  // namespace vem
