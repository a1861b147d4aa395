#pragma once

#include <vector>
#include "vem/equation/linear_stages.hpp"

namespace vem {

/// Solves a stage whose data depends on T(), or that radiates, from a first guess. Afterwards the equation's
/// operators are those of the last linear solve. Throws NotConverged. All ranks must call it.
State iterate(HeatEquation& equation, LinearStages& linear, const Stage& stage,
              const std::vector<double>& guess, const Progress& progress);

}  // namespace vem
