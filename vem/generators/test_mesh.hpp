#pragma once

#include "vem/base/progress.hpp"
#include "vem/mesh/cell_soup.hpp"

namespace vem {

/// The random families of Sorgente et al., section 4, and Voronoi cells.
enum class MeshFamily { tri, quad, tet, hex, voronoi };

struct TestMeshOptions {
  MeshFamily family = MeshFamily::tri;
  /// About how many cells lie along a side.
  int resolution = 8;
  int seed = 1;
  Progress progress;
};

/// A tidy mesh of the unit square or cube.
CellSoup make_test_mesh(const TestMeshOptions& options);

}  // namespace vem
