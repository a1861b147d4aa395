#pragma once

#include "vem/mesh/cell_geometry.hpp"

namespace vem {

/// Those of the cell with its bends.
CellMoments true_moments(const Mesh& mesh, Index cell);

}  // namespace vem
