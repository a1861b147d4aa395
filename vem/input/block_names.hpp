#pragma once

#include "vem/base/communicator.hpp"

class vtkDataObject;
class vtkUnstructuredGrid;

namespace vem::pipeline {

/// Makes groups, in the grid that flatten made of the input, of the names of the input's blocks and of all
/// above them. Groups that the blocks had are kept. Collective.
void name_blocks(vtkDataObject* input, vtkUnstructuredGrid& grid, const Communicator& communicator);

}  // namespace vem::pipeline
