#pragma once

#include "tests/support/meshes.hpp"
#include "vem/solver/solve.hpp"

namespace vem::test {

/// A unit square plate of flat cells in layers, turned in space, with a problem whose solution is known.
struct Plate {
  enum class Cells { hexahedra, wedges, merged_hexahedra, merged_wedges };
  enum class Layers {
    even,
    /// Their conductivities alternate between 1 and 100.
    laminate,
    /// Each is twice as thick as the one before.
    boundary_layer,
  };

  Cells cells = Cells::hexahedra;
  Layers layers = Layers::even;
  /// The width of a cell over the thickness of the thinnest layer.
  double aspect = 1;
  int seed = 1;
  int resolution = 8;
  int layer_count = 4;

  /// For u = sin(πa) sin(πb) in the plate's own coordinates, with insulated faces.
  [[nodiscard]] Solution solve(const SolveOptions& options) const;
};

}  // namespace vem::test
