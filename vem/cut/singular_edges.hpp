#pragma once

#include "vem/cut/room_shape.hpp"
#include "vem/cut/skeleton.hpp"

namespace vem::cutting {

/// A straight edge, or in 2D a vertex, at which the flux of a solution is likely to be unbounded.
struct SingularEdge {
  Arrow ends;
  /// The directions in which cells grow thinner toward it.
  std::vector<Vec3> normals;
  /// Of the chain of such edges that it is part of. In 2D, of its shortest wall.
  double size = 0;
  /// The thickness of the solid there, of which the layers are shares.
  double scale = HUGE_VAL;
};

/// Re-entrant edges, and lines where regions or surface groups meet. Small details are left out.
class SingularEdges {
 public:
  SingularEdges(const Skeleton& skeleton, double model_size);

  /// Those that run along a room, each with the length for which it does.
  std::vector<std::pair<Index, double>> along(const Complex& complex, const RoomShape& shape);
  void learn_vertices(const Complex& complex);
  /// Those that an edge of a room lies on, once its vertices have been learnt here or by along().
  [[nodiscard]] std::vector<Index> on(const Arrow& edge) const;

  std::vector<SingularEdge> edges;

 private:
  /// For each point, the edges that it lies on.
  std::vector<std::vector<Index>> at_points_;
  Index old_points_;
};

}  // namespace vem::cutting
