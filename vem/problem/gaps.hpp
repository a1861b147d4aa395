#pragma once

#include "vem/element/element_builder.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// Whether the cell is one of the problem's gaps. No other cell has two faces.
inline bool is_gap(const Mesh& mesh, Index cell) { return cell != none && mesh.cell_faces[cell].size() == 2; }

inline bool touches_gap(const Mesh& mesh, Index face) {
  return is_gap(mesh, mesh.face_cells[face][0]) || is_gap(mesh, mesh.face_cells[face][1]);
}

/// The cells before the gaps.
inline Index solid_cell_count(const Mesh& mesh, const Problem& problem) {
  return mesh.cell_count() - count(problem.gaps);
}

/// The first face of the gap at a face, which stands for both in rows. Without a gap, the face itself.
inline Index front_of(const Mesh& mesh, Index face) {
  for (const Index cell : mesh.face_cells[face]) {
    if (is_gap(mesh, cell)) return mesh.cell_faces[cell][0];
  }
  return face;
}

/// The polynomials Π⁰φ of both faces of a gap, in one frame. It lasts until the builder's next cell.
struct GapElement {
  void build(const Mesh& mesh, ElementBuilder& builder, Index gap);

  std::array<const Element*, 2> faces{};
  /// The one of the higher order, and its number in the mesh.
  const Element* base = nullptr;
  Index base_face = none;
  /// Those of the first face, and then those of the second. Where a contact ends they have some in common.
  std::vector<Index> dofs;
  /// The coefficient of the base's monomial i for DOF j.
  Matrix traces;

  [[nodiscard]] int side_of(int column) const { return column < count(faces[0]->dofs) ? 0 : 1; }

 private:
  Matrix restriction_;
};

}  // namespace vem
