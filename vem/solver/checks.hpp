#pragma once

#include "vem/problem/problem.hpp"

namespace vem {

/// Throws if T() stands where no temperature is known yet.
void refuse_temperature_where_unknown(const Problem& problem);

}  // namespace vem
