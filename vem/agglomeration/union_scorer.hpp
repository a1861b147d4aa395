#pragma once

#include "vem/agglomeration/groups.hpp"
#include "vem/base/disjoint_sets.hpp"
#include "vem/mesh/loops.hpp"

namespace vem {

/// Judges the union of some cells, given in up to two lists, on one thread.
class UnionScorer {
 public:
  UnionScorer(const FineMesh* fine, const Groups* groups);

  /// The paper's ϱ, and 0 for a union that may not be a cell. A star-shaped union is always a disc or a ball.
  /// In 2D it is that of the polygon as Simplify would leave it among the present groups.
  double quality(std::span<const Index> cells, std::span<const Index> more = {});
  /// The same, but at once 0 for a polyhedron if `centre` lies outside one of its faces by more than `slack`,
  /// or by less where it has many.
  double quality(std::span<const Index> cells, std::span<const Index> more, const Vec3& centre, double slack);
  /// Whether the union has no barrier inside, and is a flat disc or a ball.
  bool is_disc_or_ball(std::span<const Index> cells, std::span<const Index> more = {});

 private:
  struct Side {
    Index face;
    Index cell;
  };

  void stamp(std::span<const Index> cells, std::span<const Index> more);
  double polygon_quality(std::span<const Index> cells, std::span<const Index> more);
  /// From the planes of the faces, about `centre`.
  double kernel_volume(std::span<const Index> vertices, const Vec3& centre);
  /// Finds the faces and vertices of the union's boundary. False if it swallows a barrier or is too large.
  bool gather(std::span<const Index> cells, std::span<const Index> more);
  bool trace_outline();
  void drop_redundant_corners();
  bool surface_is_sphere();

  const FineMesh& fine_;
  const Mesh& mesh_;
  const Groups& groups_;
  /// An entry equal to `stamp_` marks a cell or vertex of the present union. Cells count from none.
  std::uint32_t stamp_ = 0;
  std::vector<std::uint32_t> cell_stamps_;
  std::vector<std::uint32_t> vertex_stamps_;
  std::vector<Side> sides_;
  std::vector<FineMesh::Link> outer_links_;
  std::vector<HalfSpace> planes_;
  std::vector<Index> vertices_;
  std::vector<Arrow> arrows_;
  std::vector<Index> loop_;
  std::vector<std::pair<Arrow, Index>> half_edges_;
  DisjointSets shells_;
};

}  // namespace vem
