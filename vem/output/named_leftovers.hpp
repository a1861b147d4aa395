#pragma once

#include <vector>
#include "vem/input/input.hpp"

namespace vem::pipeline {

/// Appends those of the input's cells that rows may act on, which are named lines and small sets of named
/// points, with points of their own. It takes them off the list.
void append_named_leftovers(const Input& input, std::vector<Index>& cells,
                            vtkSmartPointer<vtkUnstructuredGrid>& grid);

}  // namespace vem::pipeline
