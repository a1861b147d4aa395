#pragma once

#include <cstdint>
#include <string>

#include "vem/import/grid.hpp"

namespace vem {

/// Starts a sentence with a cell's number and place.
std::string describe_cell(vtkUnstructuredGrid& grid, std::int64_t cell, const Communicator& communicator);

}  // namespace vem
