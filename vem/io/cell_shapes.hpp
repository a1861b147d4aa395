#pragma once

#include <span>
#include <vector>
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// What a reader must know of one of VTK's linear or quadratic cell types. Nodes go by their places in the
/// cell.
struct CellShape {
  /// A face, or an edge of a flat cell.
  struct Side {
    int vtk_type;
    std::vector<int> nodes;
    /// A bit for each of its corners.
    unsigned corners;
  };

  int vtk_type = 0;
  int dimension = 0;
  int corners = 0;
  int nodes = 0;
  std::vector<Side> sides;
  /// For each node, the corners between which it lies.
  std::vector<std::vector<int>> supports;
  /// The order of the nodes that turns it inside out.
  std::vector<int> mirrored;

  [[nodiscard]] bool is_inside_out(std::span<const Vec3> points, std::span<const Index> cell) const;
};

/// Null if there is no such shape. Each count of nodes stands for one shape of a dimension.
const CellShape* find_shape(int dimension, int nodes);

/// Whether a wedge whose first triangle turns anticlockwise, seen from the second, is inside out to VTK. It
/// is to all but the newest versions.
bool vtk_mirrors_wedges();

}  // namespace vem
