#pragma once

#include <span>
#include <string>
#include <vector>
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem::pipeline {

/// Polygons, or segments in 2D. Faces that were selected with the mouse are kept so, since their shapes hold
/// when the mesh is numbered or merged anew.
struct Shapes {
  /// The text has any number of blocks: the counts of points and of polygons, three coordinates for each
  /// point, and for each polygon the count of its corners and their places. `owner` starts an error's
  /// message.
  static Shapes parse(const std::string& owner, const std::string& text);
  /// Some of the loops, with just their own points.
  static Shapes among(std::span<const Vec3> all_points, const Lists& all_loops,
                      const std::vector<bool>& is_taken);

  /// One block on one line. Empty without any shape.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool holds(Index shape, const Vec3& point, double slack) const;
  [[nodiscard]] double measure() const;

  std::vector<Vec3> points;
  Lists loops;
};

}  // namespace vem::pipeline
