#pragma once

#include <array>

#include "vem/base/communicator.hpp"
#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// Summed over its faces.
inline constexpr Index most_corners_of_a_cell = 30000;

/// How one rank's piece joins the others. It holds no ghost cells. The arrays are empty on a single rank.
struct Sharing {
  Communicator communicator;
  /// For each vertex, a number that is the same on every rank that has it. Numbers may have gaps.
  std::vector<GlobalIndex> vertex_ids;
  /// For each vertex, whether another rank has it too, with the very same coordinates.
  std::vector<bool> shared_vertices;
  /// For each face, the rank of the cell on its other side, or none.
  std::vector<int> face_ranks;
};

/// A conforming mesh of polygons or polyhedra, convex or not, in which every point belongs to a cell.
///
/// A "face" is what separates two cells: a flat polygon in 3D, an edge in 2D. A 2D cell is flat and lies in a
/// plane of its own.
struct Mesh {
  /// 2 or 3, the same on every rank, even an empty one.
  int dimension = 0;
  std::vector<Vec3> points;
  /// How far a coordinate may be from the value meant: the rounding of its storage type at the model's
  /// extent.
  double precision = 0;

  /// 3D: a loop that is anticlockwise seen from outside the face's first cell. 2D: two ends, in that cell's
  /// order.
  Lists face_vertices;
  /// The second cell is none on the boundary and where the piece is cut.
  std::vector<std::array<Index, 2>> face_cells;
  /// In 2D, face i of a cell runs from its vertex i to the next.
  Lists cell_faces;
  /// 3D: each vertex once. 2D: the loop.
  Lists cell_vertices;

  Sharing sharing;
  /// Sets of faces whose unknowns act on one another though no cell joins them, as the two sides of a
  /// contact. The first face of a set has a cell. Another may be a guest: the copy of another rank's face,
  /// which is cut and has no cell here.
  Lists couplings;
  /// For each face, its coupling or none. Empty without any.
  std::vector<Index> face_couplings;

  [[nodiscard]] Index vertex_count() const { return count(points); }
  [[nodiscard]] Index face_count() const { return face_vertices.size(); }
  [[nodiscard]] Index cell_count() const { return cell_faces.size(); }
  [[nodiscard]] const Communicator& communicator() const { return sharing.communicator; }

  [[nodiscard]] bool points_outward(Index face, Index cell) const { return face_cells[face][0] == cell; }
  [[nodiscard]] Index neighbour(Index cell, Index face) const {
    return face_cells[face][points_outward(face, cell) ? 1 : 0];
  }
  /// Whether the face lies between this rank's piece and another's.
  [[nodiscard]] bool is_cut(Index face) const {
    return !sharing.face_ranks.empty() && sharing.face_ranks[face] != none;
  }
  /// Whether the face lies on the boundary of the whole domain.
  [[nodiscard]] bool is_boundary(Index face) const {
    return face_cells[face][1] == none && !is_cut(face) && coupling_of(face) == none;
  }
  [[nodiscard]] Index coupling_of(Index face) const {
    return face_couplings.empty() ? none : face_couplings[face];
  }
  /// The first face of a face's coupling, which stands for all in rows. Without one, the face itself.
  [[nodiscard]] Index front_of(Index face) const {
    return coupling_of(face) == none ? face : couplings[coupling_of(face)][0];
  }
  /// The face's first cell, or for a guest that of its front.
  [[nodiscard]] Index cell_at(Index face) const {
    return face_cells[face_cells[face][0] == none ? front_of(face) : face][0];
  }
  [[nodiscard]] bool is_shared(Index vertex) const {
    return !sharing.shared_vertices.empty() && sharing.shared_vertices[vertex];
  }
  [[nodiscard]] GlobalIndex vertex_id(Index vertex) const {
    return sharing.vertex_ids.empty() ? vertex : sharing.vertex_ids[vertex];
  }
};

}  // namespace vem
