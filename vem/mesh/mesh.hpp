#pragma once

#include <array>

#include <algorithm>
#include "vem/base/communicator.hpp"
#include "vem/base/lists.hpp"
#include "vem/geometry/curved_simplex.hpp"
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

/// The faces that are curved. Each is a triangle or a segment, whose corners stay where the mesh has them.
struct Bends {
  std::vector<CurvedSimplex> shapes;
  /// For each face, its shape or none. Empty without any.
  std::vector<Index> of_faces;
  /// The highest on any rank, and 1 if there are none.
  int degree = 1;
};

/// A conforming mesh of polygons or polyhedra, convex or not, in which every point belongs to a cell.
///
/// A "face" is what separates two cells: a flat polygon in 3D, an edge in 2D. A 2D cell is flat and lies in a
/// plane of its own. A curved face is listed as its flat twin, and has a bend.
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
  Bends bends;
  /// Pairs of outer faces that are tied to one another though they need not match. The first has a cell. The
  /// second may be a visitor: the copy of another rank's outer face, which is not cut and has no cell. It is
  /// none if the first is an inner face, whose heat is only measured.
  std::vector<std::array<Index, 2>> ties;
  /// For each cell at the first face of some ties, those ties and that cell.
  Lists joints;
  std::vector<Index> joint_cells;
  /// The faces that are visitors on other ranks.
  std::vector<Index> lent_faces;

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
    return face_cells[face][1] == none && face_cells[face][0] != none && !is_cut(face) &&
           coupling_of(face) == none;
  }
  [[nodiscard]] bool is_visitor(Index face) const { return face_cells[face][0] == none && !is_cut(face); }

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
  /// Null for a flat face.
  [[nodiscard]] const CurvedSimplex* bend(Index face) const {
    return bends.of_faces.empty() || bends.of_faces[face] == none ? nullptr
                                                                  : &bends.shapes[bends.of_faces[face]];
  }
  [[nodiscard]] bool is_curved(Index cell) const {
    const auto is_bent = [&](Index face) { return bends.of_faces[face] != none; };
    return !bends.of_faces.empty() && std::any_of(cell_faces[cell].begin(), cell_faces[cell].end(), is_bent);
  }
  /// Where a point of a face's flat twin truly is.
  [[nodiscard]] Vec3 on_face(Index face, const Vec3& flat) const {
    return bend(face) == nullptr ? flat : bend(face)->moved(flat);
  }
  [[nodiscard]] bool is_shared(Index vertex) const {
    return !sharing.shared_vertices.empty() && sharing.shared_vertices[vertex];
  }
  [[nodiscard]] GlobalIndex vertex_id(Index vertex) const {
    return sharing.vertex_ids.empty() ? vertex : sharing.vertex_ids[vertex];
  }
};

}  // namespace vem
