#pragma once

#include <string>
#include <vector>

#include "vem/base/progress.hpp"
#include "vem/mesh/interior.hpp"

class vtkUnstructuredGrid;

namespace vem::pipeline {

/// Adds the arrays on quality and DOFs to a merged or cut grid, and returns the summary. `interior` counts
/// the mesh before.
std::string describe_coarsening(const Mesh& before, const InteriorCounts& interior, const Mesh& after,
                                vtkUnstructuredGrid& grid, const Progress& progress);

/// A line of the summary, or nothing without names.
std::string summary_line(const char* heading, const std::vector<std::string>& names);

}  // namespace vem::pipeline
