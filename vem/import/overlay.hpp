#pragma once

#include <array>
#include <functional>
#include <map>
#include <span>
#include <vector>

#include "vem/import/grid.hpp"
#include "vem/import/weld.hpp"
#include "vem/mesh/loops.hpp"

namespace vem {

/// Lays flush polygons, or segments, over one another in pairs. Each gains the corners of the others that
/// lie on its edges, and a polygon is cut into the parts that it shares and the rest.
class Overlay {
 public:
  using Loop = std::vector<Index>;
  using Shapes = std::function<std::span<const Index>(Index)>;

  /// The shapes that one is paired with must not overlap. Where edges cross, a point is appended, and to
  /// `added` its place on the edge of the pair's first shape.
  Overlay(std::vector<Vec3>& points, double precision, Shapes shapes,
          std::span<const std::array<Index, 2>> pairs, std::vector<PointOrigin>& added);

  /// Any loop, with the nodes that hang on its edges.
  [[nodiscard]] Loop refined(std::span<const Index> loop) const;
  /// What replaces a polygon, turning as it does. Null if it stays whole.
  [[nodiscard]] const Lists* pieces(Index shape) const;

 private:
  [[nodiscard]] double margin(std::span<const Index> loop) const;
  void add_crossings(std::vector<PointOrigin>& added);
  void find_hanging_nodes();
  /// The outline of what two loops that turn the same way both cover. Their edges meet at vertices only.
  [[nodiscard]] std::vector<Arrow> common_outline(const Loop& first, const Loop& second) const;
  /// Appends the loops that the arrows form, if they all turn like `whole`.
  bool append_loops(std::vector<Arrow> arrows, std::span<const Index> whole, bool reverse,
                    Lists& result) const;
  void cut_polygons();

  std::vector<Vec3>& points_;
  double precision_;
  Shapes shapes_;
  std::span<const std::array<Index, 2>> pairs_;
  std::vector<LoosePoint> candidates_;
  std::map<Arrow, Loop> hanging_;
  /// For each shape in a pair.
  std::map<Index, Lists> pieces_;
};

}  // namespace vem
