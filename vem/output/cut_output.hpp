#pragma once

#include "vem/cut/cut.hpp"
#include "vem/output/agglomerated_grid.hpp"

namespace vem::pipeline {

struct CutOutput : AgglomeratedGrid {
  /// The arrays that have lost detail.
  std::vector<std::string> mixed_arrays;
  /// The named groups of points or lines of which some were left out.
  std::vector<std::string> lost_groups;
};

/// Also adds AgglomerateId to the input's grid. The options are those that it was cut with.
CutOutput make_cut_output(const Input& input, const BoundaryCells& boundary, const CutOptions& options,
                          const CutMesh& result, const Progress& progress);

}  // namespace vem::pipeline
