#pragma once

#include "vem/cut/cut.hpp"
#include "vem/input/input.hpp"

namespace vem::pipeline {

/// Gives a cut mesh the input's point arrays. Floating ones are interpolated. Masks and node sets take in a
/// new vertex only if they have all the old ones round it, so that they select the same area as before.
/// Returns the other arrays that are not linear, and so lose detail.
std::vector<std::string> add_cut_point_arrays(const Input& input, const CutOptions& options,
                                              const CutMesh& result, vtkUnstructuredGrid& grid,
                                              const Progress& progress);

}  // namespace vem::pipeline
