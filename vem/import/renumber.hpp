#pragma once

#include "vem/import/grid.hpp"

namespace vem {

/// Numbers cells and faces so that neighbours lie close in memory. A mesher's numbering is all but random,
/// and then loops mostly wait for it. The parts of one cell of the grid stay in a row, but `cell_origins` no
/// longer rises.
void keep_neighbours_together(Import& import);

}  // namespace vem
