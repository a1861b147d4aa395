#pragma once

#include "vem/base/progress.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem {

/// The faces that merging has kept, between the new cells, on the old vertices.
struct CoarseFaces {
  Lists loops;
  std::vector<std::array<Index, 2>> cells;
  /// Faces fuse only if these are equal, and a face with `never_fuses` does not.
  std::vector<Index> tags;
  /// For each old face, the face here that it is part of, or none.
  std::vector<Index> labels;

  static constexpr Index never_fuses = -2;
};

/// Whether a face is on the boundary and its vertices differ in their tags, which may be empty.
bool is_on_rim(const Mesh& mesh, std::span<const Index> vertex_tags, Index face);

/// For each vertex, whether it must stay: another rank has it too, or it belongs to a face on a rim.
std::vector<bool> pinned_vertices(const Mesh& mesh, std::span<const Index> vertex_tags);

/// Below this, corners are collinear or coplanar. It is half of what import_grid allows, so that a fused face
/// is still flat when it is read again.
double fusing_tolerance(const Mesh& mesh, std::span<const Index> vertices);

/// Fuses coplanar faces between the same two cells into convex ones, and then removes each vertex that is
/// left with two collinear edges. It touches only what belongs to a cell for which `merged` is set, and
/// no vertex that is pinned.
void simplify(const Mesh& fine, const std::vector<bool>& merged, const std::vector<bool>& pinned,
              CoarseFaces& faces, const Progress& progress);

}  // namespace vem
