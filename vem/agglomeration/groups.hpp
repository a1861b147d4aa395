#pragma once

#include "vem/agglomeration/agglomerate.hpp"
#include "vem/quality/cell_quality.hpp"

namespace vem {

/// The mesh to be merged, renumbered so that neighbours lie together in memory, with what all methods need of
/// it.
struct FineMesh {
  /// A face as one of its cells sees it.
  struct Link {
    /// The cell on the other side, or none.
    Index beyond;
    std::uint32_t face : 30;
    std::uint32_t is_outward : 1;
    std::uint32_t is_barrier : 1;
  };
  /// All that scoring needs of a face, in one cache line.
  struct alignas(64) Face {
    FaceShape shape;
    Index first_corner;
    Index corners;
  };

  FineMesh(const Mesh& input, const AgglomerateOptions& options);

  Mesh mesh;
  /// For each cell, its number in the input.
  std::vector<Index> input_cells;
  /// For each face, whether it must stay: it is tagged, parts two regions, or is a crease in a surface.
  std::vector<bool> barriers;
  /// For each face, its tag or none.
  std::vector<Index> tags;
  /// For each vertex, whether Simplify must keep it.
  std::vector<bool> pinned;
  /// Follows mesh.cell_faces.values.
  std::vector<Link> links;
  /// 3D only.
  std::vector<Face> faces;
  bool simplify;
  /// For each cell, the share of a merged cell that it should make up. If empty, the mesh's grading decides.
  std::vector<double> shares;

  [[nodiscard]] std::span<const Link> links_of(Index cell) const {
    return {links.data() + mesh.cell_faces.offsets[cell], links.data() + mesh.cell_faces.offsets[cell + 1]};
  }
  /// The cell beyond a face, or none if nothing may merge across it.
  [[nodiscard]] Index open_neighbour(Index cell, Index face) const {
    return barriers[face] ? none : mesh.neighbour(cell, face);
  }
};

/// A division of the cells into groups. Each starts alone, in the group with its own number.
class Groups {
 public:
  explicit Groups(Index cells);

  /// How many are not empty.
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index of(Index cell) const { return labels_[cell]; }
  [[nodiscard]] const std::vector<Index>& labels() const { return labels_; }
  /// Valid until any group changes.
  [[nodiscard]] std::span<const Index> members(Index group) const {
    return std::span(pool_).subspan(places_[group].start, places_[group].size);
  }
  [[nodiscard]] std::vector<Index> occupied() const;

  /// Every cell that this leaves out must be given to another group. The list must be the caller's own.
  void assign(Index group, std::span<const Index> cells);
  /// Empties the second into the first.
  void merge(Index keeper, Index other);

  struct Neighbour {
    Index group;
    Index shared_faces;
  };
  /// Replaces `neighbours` by the groups that this one may merge with.
  void find_neighbours(const FineMesh& fine, Index group, std::vector<Neighbour>& neighbours) const;

 private:
  struct Place {
    Index start;
    Index size;
  };

  /// Gives a group a new place at the end of the pool, with its present members first.
  Index* move_to_end(Index group, Index size);

  std::vector<Index> labels_;
  /// The members of all groups. Lists that have been replaced are cleared out from time to time.
  std::vector<Index> pool_;
  std::vector<Place> places_;
  Index size_;
};

}  // namespace vem
