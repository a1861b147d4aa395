#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "vem/mesh/mesh.hpp"

namespace vem {

/// A curved edge or triangle, and the numbers of its corners.
struct BentSide {
  std::array<Index, 3> corners{none, none, none};
  CurvedSimplex shape;
};

/// The bends of a mesh's edges, and of the insides of its triangles. Faces take theirs from here, so that
/// they always fit together.
class BendTable {
 public:
  /// The mesh must outlive it.
  explicit BendTable(const Mesh& mesh) : mesh_(mesh), is_touched_(mesh.vertex_count(), false) {}

  /// The first word on an edge counts. A bend as small as the rounding of a file's digits does not.
  void add(const BentSide& side);
  [[nodiscard]] bool bends(Index from, Index to) const;
  /// Returns whether it was bent.
  bool straighten(Index from, Index to);
  bool straighten_face(Index face);
  /// The ends of every bent edge.
  [[nodiscard]] std::vector<std::array<Index, 2>> edges() const;
  /// Every face with a bent edge must be a triangle or a segment. The degree is that on this rank.
  [[nodiscard]] Bends lay_on_faces() const;

 private:
  /// Rising, with none after an edge's two.
  using Corners = std::array<Index, 3>;
  struct Hash {
    std::size_t operator()(const Corners& corners) const;
  };

  const Mesh& mesh_;
  std::vector<bool> is_touched_;
  /// Each has only the terms that use all its corners.
  std::unordered_map<Corners, CurvedSimplex, Hash> parts_;
};

/// Whether an edge or a face of this size that moves so far is worth treating as curved.
bool is_real_bend(double bulge, double size, double precision);

}  // namespace vem
