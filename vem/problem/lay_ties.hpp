#pragma once

#include <span>
#include "vem/problem/bridges.hpp"
#include "vem/problem/opened_mesh.hpp"
#include "vem/problem/periodic_bridges.hpp"

namespace vem {

/// Gives the opened mesh the ties of this rank's cells, with visitors for other ranks' faces, and those that
/// measure the heat through the inner faces of Bonded rows.
void lay_ties(const WholeSkin& skin, const FoldedSkin& folded, std::span<const Bridge> bridges,
              OpenedMesh& opened, Problem& problem);

}  // namespace vem
