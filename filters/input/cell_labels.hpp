#pragma once

#include "filters/input/input.hpp"

namespace vem::filters {

/// Merging removes the points inside a volume, and so the labels that they carry. This adds a cell array for
/// each point array that looks like labels of materials. Collective.
void add_cell_labels(const Input& input);

}  // namespace vem::filters
