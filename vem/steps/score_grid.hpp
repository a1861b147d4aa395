#pragma once

#include "vem/steps/run.hpp"

namespace vem::pipeline {

/// Fills the one output with the input and its scores, as VEM Quality does.
void score_grid(Run& run, bool weld_points = true);

}  // namespace vem::pipeline
