#pragma once

#include "vem/steps/agglomerate_grid.hpp"

namespace vem::pipeline {

/// Fills the two outputs with the cut mesh and the labelled input. The cut mesh is made, and stays, on the
/// first rank.
void cut_grid(Run& run, const AgglomerateSettings& settings);

}  // namespace vem::pipeline
