#include "vem/cut/rounding.hpp"

#include <cstddef>
#include "vem/geometry/box.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/mesh/bend_table.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/curved_cells.hpp"

namespace vem {
namespace {

std::vector<Vec3> moved_vertices(const Mesh& flat, std::span<const CurvedSimplex* const> shapes,
                                 std::vector<bool> is_done) {
  std::vector<Vec3> points = flat.points;
  is_done.resize(points.size(), false);
  for (Index face = 0; face < flat.face_count(); ++face) {
    const CurvedSimplex* shape = shapes[face];
    for (const Index vertex : shape == nullptr ? std::span<const Index>() : flat.face_vertices[face]) {
      const auto corners = std::span(shape->corners).first(flat.dimension);
      if (!is_done[vertex] && std::find(corners.begin(), corners.end(), flat.points[vertex]) == corners.end())
        points[vertex] = shape->moved(flat.points[vertex]);
      is_done[vertex] = true;
    }
  }
  return points;
}

/// The loop itself if it is a segment, and else the triangles of its flat shape.
Lists simplices_of(const Mesh& flat, Index face) {
  Lists result;
  std::vector<Triangle> triangles;
  if (flat.dimension == 2) result.push_back(flat.face_vertices[face]);
  if (flat.dimension == 3) triangulate(flat.points, flat.face_vertices[face], triangles);
  for (const Triangle& triangle : triangles) result.push_back(triangle);
  return result;
}

void note_bends(const Mesh& flat, Index face, const CurvedSimplex& shape, int degree, BendTable& table) {
  const Lists pieces = simplices_of(flat, face);
  for (Index piece = 0; piece < pieces.size(); ++piece) {
    BentSide side;
    std::vector<Vec3> corners;
    for (const Index vertex : pieces[piece])
      corners.push_back(flat.points[side.corners[corners.size()] = vertex]);
    side.shape = shape.part(corners, degree);
    table.add(side);
  }
}

bool can_stay_whole(const Mesh& flat, const Mesh& moved, const BendTable& table, Index face) {
  const auto loop = flat.face_vertices[face];
  bool has_moved = false;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    if (table.bends(loop[i], loop[(i + 1) % loop.size()])) return false;
    has_moved |= flat.points[loop[i]] != moved.points[loop[i]];
  }
  const double margin = tolerance(bounds(flat.points, loop).diagonal(), flat.precision) / 2;
  return !has_moved || (is_flat(moved.points, loop, margin) && is_convex(moved.points, loop, margin));
}

}  // namespace

double sway_of(const Mesh& mesh, Index face) {
  const CurvedSimplex* bend = mesh.bend(face);
  if (bend == nullptr) return 0;
  const Vec3 normal = normalized(face_vector(mesh, face));
  const auto leaves_twin = [&](const CurvedSimplex::Term& term) {
    return is_real_bend(std::abs(dot(term.vector, normal)), norm(bend->corners[1] - bend->corners[0]),
                        mesh.precision);
  };
  if (std::none_of(bend->terms.begin(), bend->terms.end(), leaves_twin)) return 0;
  double least_cosine = 1;
  for (const Steps& steps : lattice(bend->dimension, 2)) {
    const Vec3 vector = bend->stretched_normal(bend->jet({steps[1] / 2.0, steps[2] / 2.0}), normal);
    least_cosine = std::min(least_cosine, std::abs(dot(vector, normal)) / norm(vector));
  }
  // On a sliver the normal may swing far, though the face hardly leaves its twin.
  constexpr double greatest_sway = 0.6;
  return std::clamp(std::acos(least_cosine), 1e-6, greatest_sway);
}

RoundedMesh round_off(const Mesh& flat, std::span<const CurvedSimplex* const> shapes, int degree,
                      const std::vector<bool>& pinned) {
  RoundedMesh result{{flat.dimension, moved_vertices(flat, shapes, pinned), flat.precision}};
  Mesh& mesh = result.mesh;
  BendTable table(mesh);
  for (Index face = 0; face < flat.face_count(); ++face) {
    if (shapes[face] != nullptr) note_bends(flat, face, *shapes[face], degree, table);
  }
  for (Index face = 0; face < flat.face_count(); ++face) {
    if (shapes[face] == nullptr && can_stay_whole(flat, mesh, table, face)) {
      mesh.face_vertices.push_back(flat.face_vertices[face]);
    } else {
      const Lists pieces = simplices_of(flat, face);
      for (Index piece = 0; piece < pieces.size(); ++piece) mesh.face_vertices.push_back(pieces[piece]);
    }
    mesh.face_cells.resize(mesh.face_count(), flat.face_cells[face]);
    result.face_origins.resize(mesh.face_count(), face);
  }
  const Lists pieces = group_by(result.face_origins, flat.face_count());
  for (Index cell = 0; cell < flat.cell_count(); ++cell, mesh.cell_faces.close_list()) {
    for (const Index face : flat.cell_faces[cell])
      mesh.cell_faces.values.insert(mesh.cell_faces.values.end(), pieces[face].begin(), pieces[face].end());
  }
  mesh.cell_vertices = flat.cell_vertices;
  mesh.bends = table.lay_on_faces();
  mesh.bends.degree = degree;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    constexpr double least_share = 0.1;
    if (!(cell_measure(mesh, cell) > least_share * cell_measure(flat, cell)) ||
        (mesh.is_curved(cell) && is_inside_out(mesh, cell)))
      result.spoilt_cells.push_back(cell);
  }
  return result;
}

}  // namespace vem
