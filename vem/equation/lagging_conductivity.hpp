#pragma once

#include <vector>
#include "vem/problem/conductivity.hpp"

namespace vem {

/// Lets a conductivity with a step in T() follow an iteration by degrees. Taken at once, a step of a thousand
/// throws the front from one end of the body to the other. All ranks must make the same calls.
class LaggingConductivity {
 public:
  explicit LaggingConductivity(const Model& model)
      : model_(model), conductivity_(model), cells_(model.mesh.cell_count()) {}

  /// Moves each cell's part of the way to that of a moment, and returns the factors that are left between
  /// them.
  std::vector<double> follow(const Moment& moment);
  /// The largest logarithm of those, in size.
  [[nodiscard]] double lag() const { return lag_; }

 private:
  struct Lag {
    double logarithm = NAN;
    double last_gap = 0;
    /// The part of the gap that it closes. It shrinks while the gap changes sign.
    double pace = 0.25;
    double greatest_pace = 0.5;
  };

  const Model& model_;
  Conductivity conductivity_;
  std::vector<Lag> cells_;
  double lag_ = 0;
};

}  // namespace vem
