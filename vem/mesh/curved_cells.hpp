#pragma once

#include <span>
#include <vector>

#include "vem/mesh/mesh.hpp"

// The true shapes of cells that have bent faces.
namespace vem {

/// A triangle or tetrahedron of the mesh, with its corners in the given order.
CurvedSimplex curved_simplex(const Mesh& mesh, Index cell, std::span<const Vec3> corners);

/// A part of a cell, and what turns the product of its tangents into its measure.
struct CurvedTile {
  [[nodiscard]] double measure(const CurvedSimplex::Jet& jet) const;

  CurvedSimplex shape;
  Vec3 up;
};

/// Replaces `tiles` by ones whose measures add up to the cell. Where it cannot be seen whole from one point,
/// some are negative, and take back what others reach beyond a hollow face.
void tile_curved_cell(const Mesh& mesh, Index cell, std::vector<CurvedTile>& tiles);

/// Whether a point lies between one of the cell's bent faces and its flat twin. Then it is in the cell just
/// if it is not in the flat cell.
bool lies_under_bend(const Mesh& mesh, Index cell, const Vec3& point);

/// The bend of one of the cell's faces that has all these vertices, or null.
const CurvedSimplex* bend_at(const Mesh& mesh, Index cell, std::span<const Vec3> corners);

/// A simplex of the flat cell, moved with the bent faces that it touches.
CurvedSimplex curved_part(const Mesh& mesh, Index cell, std::span<const Vec3> corners);

/// Whether its bends fold a triangle or tetrahedron anywhere, or leave next to nothing of another cell.
bool is_inside_out(const Mesh& mesh, Index cell);

}  // namespace vem
