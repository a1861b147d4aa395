#pragma once

#include "vem/base/range.hpp"

namespace vem {

/// What the maximum principle says of u, from the data that has been sampled so far.
struct DataBounds {
  /// Dirichlet, ambient and initial values.
  Range levels;
  /// Sources and fluxes into the body.
  Range inputs;
  Range reactions;
  /// The width of the range of u in a heat run so far, against which a solution that has died away is judged.
  double earlier_width = 0;

  void add(const DataBounds& other) {
    levels.add(other.levels);
    inputs.add(other.inputs);
    reactions.add(other.reactions);
  }
};

}  // namespace vem
