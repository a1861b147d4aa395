#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace vem::pipeline {

/// Whether our filters add a cell array of this name. Other codes write a "Flux" too, so it is ours only
/// beside "uMean".
inline bool is_own_cell_array(std::string_view name, bool has_means) {
  constexpr std::array<std::string_view, 15> ours{
      "Quality", "KernelRatio", "SizeRatio", "CountRatio",     "AlignmentRatio",
      "Measure", "Diameter",    "Defect",    "AgglomerateId",  "MergedCells",
      "uMean",   "ErrorL2",     "ErrorH1",   "ErrorIndicator", "CellOrder"};
  return std::find(ours.begin(), ours.end(), name) != ours.end() || (name == "Flux" && has_means);
}

}  // namespace vem::pipeline
