#pragma once

#include "vem/base/progress.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem::cutting {

/// For each cell of a surface: the solid that it bounds, and whether its normal points into that.
struct EnclosedBodies {
  std::vector<Index> of_cells;
  std::vector<bool> faces_inward;
};

/// A surface within another is a void, and one within a void is a body again, whichever way each is wound.
/// Throws, with the place, if the surface is open or crosses itself.
EnclosedBodies enclosed_bodies(const Mesh& surface, const Progress& progress);

}  // namespace vem::cutting
