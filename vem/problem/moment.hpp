#pragma once

#include <functional>
#include <span>
#include <vector>
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

class Irradiation;

/// What T() stands for in a cell or, unless that is none, on a coupling at the cell.
using Temperature = std::function<double(Index cell, Index coupling, const Vec3& point)>;

/// Earlier DOFs with weights that add up to one. The first are those at the start of the time step.
struct History {
  struct Share {
    double weight;
    std::span<const double> u;
  };

  /// The weighted sum.
  [[nodiscard]] std::vector<double> blend() const;

  std::vector<Share> shares;
};

/// When data is sampled: what t and T() stand for.
struct Moment {
  double time = 0;
  const Temperature* temperature = nullptr;
  /// During a time step: the DOFs that T() comes from, and those that the step starts from.
  std::span<const double> u;
  const History* history = nullptr;
  /// By cell, or empty. An iteration may hold a conductivity with a step in T() back by these.
  std::span<const double> conductivity_factors;
  /// Null without Enclosure Radiation.
  const Irradiation* irradiation = nullptr;
};

}  // namespace vem
