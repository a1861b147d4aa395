#pragma once

#include "vem/problem/boundary.hpp"

namespace vem {

/// Throws if some connected body has neither a Dirichlet face nor an anchored cell, so that u is only known
/// up to a constant there.
void refuse_floating_bodies(const Mesh& mesh, const Problem& problem, const Boundary& boundary,
                            std::span<const char> anchored_cells);

}  // namespace vem
