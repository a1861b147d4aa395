#pragma once

#include <optional>

#include "vem/cut/complex.hpp"

namespace vem::cutting {

struct FinishedMesh {
  /// It has the points of the complex, and convex faces. Its precision and sharing are not set.
  Mesh mesh;
  std::vector<Index> cell_rooms;
  /// For each face, the side that it is a piece of, as its first cell sees it.
  std::vector<Side> face_sides;
};

/// The given rooms, which must be sound and whole, as cells. The first `kept_walls` stay as they are, convex
/// or not, unless they were split. Nothing if a wall cannot be tiled.
std::optional<FinishedMesh> finish_mesh(Complex& complex, std::vector<Index> rooms, Index kept_walls = 0);

/// Appends the whole rooms that a room has become.
void append_leaves(const Complex& complex, Index room, std::vector<Index>& leaves);

}  // namespace vem::cutting
