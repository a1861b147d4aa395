#pragma once

#include "vem/problem/row_selection.hpp"

namespace vem {

/// Throws if some connected body has neither a Dirichlet face nor an anchored cell, so that u is only known
/// up to a constant there. A gap joins its sides if it is marked as anchored.
void refuse_floating_bodies(const Mesh& mesh, const Problem& problem, const RowSelection& selection,
                            std::span<const char> anchored_cells);

}  // namespace vem
