#pragma once

#include <functional>
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// What T() stands for in a cell or, unless that is none, on a coupling at the cell.
using Temperature = std::function<double(Index cell, Index coupling, const Vec3& point)>;

/// When data is sampled: what t and T() stand for.
struct Moment {
  double time = 0;
  const Temperature* temperature = nullptr;
};

}  // namespace vem
