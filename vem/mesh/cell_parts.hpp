#pragma once

#include <memory>
#include "vem/mesh/mesh.hpp"

namespace vem {

/// A finer mesh, whose cells are parts of another's. The other's vertices keep their numbers.
struct CellParts {
  std::shared_ptr<const Mesh> mesh;
  /// For each cell of the other mesh, its parts.
  Lists parts;

  /// The part of a cell that holds a point, or that comes nearest to that.
  [[nodiscard]] Index part_at(Index cell, const Vec3& point) const;
};

}  // namespace vem
