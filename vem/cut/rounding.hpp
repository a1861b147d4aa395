#pragma once

#include <span>
#include <vector>
#include "vem/mesh/mesh.hpp"

namespace vem {

/// A mesh that was cut along flat twins, and then put back on the curved faces.
struct RoundedMesh {
  /// It has the same vertices and cells. Its sharing is not set.
  Mesh mesh;
  /// For each face, the one that it is part of.
  std::vector<Index> face_origins;
  /// Those that moving their vertices has turned inside out.
  std::vector<Index> spoilt_cells;
};

/// `shapes` has, for each face, the bend of the face that it was cut from, or null. Vertices on those move,
/// unless they are pinned. Faces that are then bent or warped become triangles.
RoundedMesh round_off(const Mesh& flat, std::span<const CurvedSimplex* const> shapes, int degree,
                      const std::vector<bool>& pinned = {});

/// The greatest angle between a face and its flat twin. It is 0 without a bend, and for one that only follows
/// a curved rim.
double sway_of(const Mesh& mesh, Index face);

}  // namespace vem
