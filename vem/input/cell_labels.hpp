#pragma once

#include "vem/input/input.hpp"

namespace vem::pipeline {

/// Merging removes the points inside a volume, and so the labels that they carry. This adds a cell array for
/// each point array that looks like labels of materials. Collective.
void add_cell_labels(const Input& input);

}  // namespace vem::pipeline
