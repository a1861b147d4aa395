#include "vem/cut/finished_mesh.hpp"

#include <algorithm>

#include "vem/cut/outlines.hpp"

namespace vem::cutting {
namespace {

/// Puts the sides of a polygon in order, and returns its corners.
std::vector<Index> order_polygon(const Complex& complex, std::vector<Side>& sides) {
  std::vector<Arrow> arrows = complex.arrows_of_sides(sides);
  std::vector<Index> loop{arrows[0].from};
  for (Index i = 1; i < count(arrows); ++i) {
    Index next = i;
    while (next + 1 < count(arrows) && arrows[next].from != arrows[i - 1].to) ++next;
    std::swap(arrows[i], arrows[next]);
    std::swap(sides[i], sides[next]);
    loop.push_back(arrows[i].from);
  }
  return loop;
}

}  // namespace

std::optional<FinishedMesh> finish_mesh(Complex& complex, std::vector<Index> rooms, Index kept_walls) {
  FinishedMesh result{{complex.dimension, complex.points}, std::move(rooms)};
  Mesh& mesh = result.mesh;
  std::vector<std::array<Index, 2>> faces_of_walls(complex.walls.size(), {none, none});
  for (Index cell = 0; cell < count(result.cell_rooms); ++cell) {
    complex.refresh(result.cell_rooms[cell]);
    std::vector<Side>& sides = complex.rooms[result.cell_rooms[cell]].sides;
    mesh.cell_vertices.push_back(mesh.dimension == 2 ? order_polygon(complex, sides)
                                                     : complex.vertices_of(sides));
    for (const Side side : sides) {
      const Wall& wall = complex.walls[face_of(side)];
      auto& [first, last] = faces_of_walls[face_of(side)];
      const bool is_new = first == none;
      if (is_new) {
        first = mesh.face_count();
        if (mesh.dimension == 2 || face_of(side) < kept_walls) {
          mesh.face_vertices.push_back(wall.outline[0]);
        } else if (!tile_outline(mesh.points, wall.outline, wall.normal, 2 * complex.tolerance,
                                 mesh.face_vertices)) {
          return {};
        }
        last = mesh.face_count();
        mesh.face_cells.resize(last, {cell, none});
        result.face_sides.resize(last, side);
      }
      for (Index face = first; face < last; ++face) {
        mesh.cell_faces.values.push_back(face);
        if (!is_new) mesh.face_cells[face][1] = cell;
        const auto loop = mesh.face_vertices[face];
        if (is_new && is_flipped(side)) std::reverse(loop.begin(), loop.end());
      }
    }
    mesh.cell_faces.close_list();
  }
  return result;
}

void append_leaves(const Complex& complex, Index room, std::vector<Index>& leaves) {
  if (!complex.rooms[room].is_split()) leaves.push_back(room);
  for (const std::vector<Index>& half : complex.rooms[room].parts) {
    for (const Index part : half) append_leaves(complex, part, leaves);
  }
}

}  // namespace vem::cutting
