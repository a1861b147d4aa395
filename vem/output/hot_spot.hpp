#pragma once

#include <vtkUnstructuredGrid.h>
#include "vem/mesh/mesh.hpp"
#include "vem/results/solution.hpp"

namespace vem::pipeline {

/// Fills the first rank's grid with a vertex at the peak, and a line through it along each axis. The lines
/// reach out of the model, so that they show a peak inside it too. All ranks must call it.
void mark_hot_spot(const Mesh& mesh, const Extremes& extremes, vtkUnstructuredGrid& grid);

}  // namespace vem::pipeline
