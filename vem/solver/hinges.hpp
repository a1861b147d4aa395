#pragma once

#include <array>
#include <span>
#include <vector>
#include "vem/mesh/edges.hpp"
#include "vem/problem/placed_problem.hpp"

namespace vem {

/// Finds where the shape or the data make the solution rough. A hinge is what a cell's faces meet in: an edge
/// in 3D, a vertex in 2D.
class Hinges {
 public:
  /// Takes each cell's mean conductivity.
  Hinges(const PlacedProblem& placed, const Edges& edges, std::span<const double> conductivities);

  /// A cell at a hinge.
  struct Wedge {
    Index hinge = none;
    std::array<Index, 2> faces{};
    /// The directions from the hinge into the two faces.
    std::array<Vec3, 2> legs;
    Vec3 tip;
    /// From the tip to the hinge's other end. In 2D, the cell's unit normal.
    Vec3 along;
    /// Inside the cell.
    double angle = 0;
  };

  /// Those of a cell's wedges at which the heat flux is likely to be unbounded.
  [[nodiscard]] std::vector<Wedge> singular_wedges(Index cell) const;

 private:
  [[nodiscard]] std::vector<Wedge> wedges_of(Index cell) const;

  const Mesh& mesh_;
  const Edges& edges_;
  std::vector<bool> is_singular_;
};

}  // namespace vem
