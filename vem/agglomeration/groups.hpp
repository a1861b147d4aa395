#pragma once

#include "vem/agglomeration/agglomerate.hpp"
#include "vem/quality/cell_quality.hpp"

namespace vem {

/// The mesh to be merged, renumbered so that neighbours lie together in memory, with what all methods need of
/// it.
struct FineMesh {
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
  /// 3D only.
  std::vector<FaceShape> face_shapes;
  bool simplify;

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
  [[nodiscard]] std::span<const Index> members(Index group) const { return members_[group]; }
  [[nodiscard]] std::vector<Index> occupied() const;

  /// Every cell that this leaves out must be given to another group.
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
  std::vector<Index> labels_;
  std::vector<std::vector<Index>> members_;
  Index size_;
};

}  // namespace vem
