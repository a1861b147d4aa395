#pragma once

#include <string>

#include <optional>
#include "vem/base/progress.hpp"
#include "vem/cut/complex.hpp"
#include "vem/cut/rounding.hpp"

namespace vem {

struct CutOptions {
  /// The largest cell's diameter. 0 chooses it from the model.
  double size = 0;
  /// Layers of thinner cells toward the edges at which a solution is singular.
  int layers = 2;
  /// A number for each cell, or empty. No new cell mixes two.
  std::vector<Index> regions;
  /// A number or none for each face, or empty. A tagged face stays a face, and fuses only with its like. For
  /// a closed surface it has an entry for each cell.
  std::vector<Index> face_tags;
  /// The same for the groups toward whose borders cells are graded. Empty takes the tags.
  std::vector<Index> face_groups;
  /// A number for each vertex, or empty. A face whose vertices differ in it fuses with none.
  std::vector<Index> vertex_tags;
  /// The points will be stored as Float32.
  bool rounds_to_float = false;
  /// As the result will be read: off keeps cracks open.
  bool weld_points = true;
  Progress progress;
};

struct CutMesh {
  Mesh mesh;
  /// For each cell, its region's number. Those of a closed surface number its bodies.
  std::vector<Index> cell_regions;
  /// For each face, the flat wall that it is part of, or none if a cut made it.
  std::vector<Index> face_walls;
  /// For each wall, the old faces in it, or the old cells of a closed surface.
  Lists wall_faces;
  /// For each of the first vertices, the old one. Cuts made the others.
  std::vector<Index> vertex_origins;
  std::vector<std::string> warnings;
  /// The cuts, as trees whose roots are the first rooms, and for each cell its leaf.
  cutting::Complex history;
  Index roots = 0;
  std::vector<Index> cell_rooms;
  /// For a curved input, `mesh` fills its flat twin, and this the input itself.
  std::optional<RoundedMesh> rounded;
};

void check_options(const CutOptions& options);

/// Drops the inner cells of a mesh on one rank, and cuts each region into a few large cells that fill the
/// same space. A 2D mesh that is not flat must be a closed surface, and is taken as a solid. The result does
/// not depend on how cells and vertices are numbered.
CutMesh cut(const Mesh& mesh, const CutOptions& options = {});

}  // namespace vem
