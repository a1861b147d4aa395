#pragma once

#include "vem/cut/cut.hpp"
#include "vem/geometry/box_tree.hpp"

namespace vem::cutting {

/// For each new cell or face, the old ones that it overlaps, and by how much.
struct Overlaps {
  Lists olds;
  /// These follow olds.values.
  std::vector<double> measures;
};

/// Finds the input's cells in the result, by following the cuts down. Regions are those that it was cut with.
class Locator {
 public:
  Locator(const Mesh& input, std::span<const Index> regions, const CutMesh& result);

  /// For each old cell, the new one that holds its middle.
  [[nodiscard]] std::vector<Index> labels(const Progress& progress) const;
  [[nodiscard]] Overlaps overlaps(const Progress& progress) const;

 private:
  [[nodiscard]] std::vector<Index> roots_near(Index cell, const Box& box) const;
  void find_leaves(Index number, const Vec3& point, std::vector<Index>& leaves) const;
  template <class Piece, class Visit>
  void share_out(const Piece& piece, std::span<const Index> rooms, bool is_sure, const Visit& visit) const;

  const Mesh& input_;
  std::span<const Index> regions_;
  const Complex& history_;
  Index cell_count_;
  BoxTree roots_;
  std::vector<Index> room_cells_;
};

}  // namespace vem::cutting
