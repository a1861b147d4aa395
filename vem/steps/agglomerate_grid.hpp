#pragma once

#include <string>
#include <vector>
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/steps/run.hpp"

namespace vem::pipeline {

struct AgglomerateSettings {
  /// What it says of each cell, face and vertex is found from the input's arrays.
  AgglomerateOptions options;
  bool weld_points = true;
  /// Cell arrays across whose changes of value nothing is merged.
  std::vector<std::string> region_arrays;
  /// Without any, the cell arrays that look like materials take their place.
  bool detect_regions = true;
  std::string error_array;
  /// For the method cut: see CutOptions.
  double cut_size = 0;
  int cut_layers = 2;
};

/// Fills the two outputs with the merged mesh and the labelled input, as Agglomerate Mesh does.
void agglomerate_grid(Run& run, const AgglomerateSettings& settings);

}  // namespace vem::pipeline
