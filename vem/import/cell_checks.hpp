#pragma once

#include "vem/import/draft.hpp"

namespace vem {

/// Drops corners that repeat the one before, and the faces that this collapses.
void drop_repeated_corners(Draft& draft);

/// Turns the faces of polyhedra outwards, and finds what is wrong with each cell on its own.
std::vector<Defect> orient_and_check_cells(Draft& draft);

}  // namespace vem
