#include "vem/cut/split_cells.hpp"

#include <algorithm>
#include <map>

#include "vem/base/range.hpp"
#include "vem/cut/finished_mesh.hpp"
#include "vem/cut/placement.hpp"
#include "vem/cut/rounding.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

using cutting::Complex;

Complex complex_of(const Mesh& mesh) {
  Complex complex;
  complex.dimension = mesh.dimension;
  complex.points = mesh.points;
  complex.tolerance = cutting::flatness_of(mesh.points, mesh.precision);
  complex.locked_vertices = mesh.sharing.shared_vertices;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    complex.walls.push_back({{}, normalized(face_vector(mesh, face)), face});
    complex.walls.back().outline.push_back(mesh.face_vertices[face]);
    complex.locked_walls.push_back(mesh.is_cut(face));
    complex.sways.push_back(sway_of(mesh, face));
  }
  // In 2D, an edge that is not between ranks belongs to this one alone.
  if (mesh.dimension == 2) complex.locked_vertices.clear();
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto vertices = mesh.cell_vertices[cell];
    cutting::Room room{{}, cell};
    for (const Index face : mesh.cell_faces[cell]) {
      const bool is_outward = mesh.dimension == 2 ? mesh.face_vertices[face][0] == vertices[room.sides.size()]
                                                  : mesh.points_outward(face, cell);
      room.sides.push_back(2 * face + (is_outward ? 0 : 1));
    }
    if (mesh.dimension == 2) room.up = normalized(area_vector(mesh.points, vertices));
    room.box = bounds(mesh.points, vertices);
    complex.rooms.push_back(std::move(room));
  }
  return complex;
}

bool apply_cut(Complex& complex, Index room, const CellCut& cut) {
  // A part that is thinner than this share of the whole is a sliver.
  constexpr double least_share = 0.01;
  complex.refresh(room);
  Range heights;
  for (const Index vertex : complex.vertices_of(complex.rooms[room].sides))
    heights.add(cut.plane.height(complex.points[vertex]));
  const double thinner = std::min(-heights.low, heights.high);
  if (!(thinner > least_share * heights.width())) return false;
  return cut.slack > 0 ? cutting::split_near(complex, room, cut.plane, std::min(cut.slack, 0.9) * thinner)
                       : cutting::split_at(complex, room, cut.plane);
}

void trace_vertices(const Complex& complex, Index old_vertices, SplitMesh& result) {
  for (const auto& [from, to, fraction] : complex.crossings) {
    std::map<Index, double> shares;
    for (const auto& [end, share] : {std::pair{from, 1 - fraction}, {to, fraction}}) {
      if (end < old_vertices) {
        shares[end] += share;
        continue;
      }
      const Lists& origins = result.vertex_origins;
      for (auto i = origins.offsets[end - old_vertices]; i < origins.offsets[end - old_vertices + 1]; ++i)
        shares[origins.values[i]] += share * result.vertex_weights[i];
    }
    for (const auto& [vertex, share] : shares) {
      result.vertex_origins.values.push_back(vertex);
      result.vertex_weights.push_back(share);
    }
    result.vertex_origins.close_list();
  }
}

Sharing sharing_after(const Mesh& before, const SplitMesh& after) {
  Sharing sharing = before.sharing;
  if (!sharing.communicator.distributed()) return sharing;
  GlobalIndex next = 0;
  for (const GlobalIndex id : sharing.vertex_ids) next = std::max(next, id + 1);
  next = sharing.communicator.max(next);
  next += sharing.communicator.sum_before(after.vertex_origins.size());
  while (count(sharing.vertex_ids) < after.mesh.vertex_count()) sharing.vertex_ids.push_back(next++);
  sharing.shared_vertices.resize(after.mesh.vertex_count(), false);
  sharing.face_ranks.clear();
  for (const Index face : after.face_origins)
    sharing.face_ranks.push_back(face == none ? none : before.sharing.face_ranks[face]);
  return sharing;
}

std::optional<SplitMesh> split_own_cells(const Mesh& mesh, std::span<const CellCut> cuts) {
  Complex complex = complex_of(mesh);
  SplitMesh result;
  std::vector<Index> rooms;
  for (const CellCut& cut : cuts) {
    cutting::append_leaves(complex, cut.cell, rooms);
    for (const Index room : std::exchange(rooms, {})) result.cuts += apply_cut(complex, room, cut) ? 1 : 0;
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) cutting::append_leaves(complex, cell, rooms);
  auto finished = cutting::finish_mesh(complex, rooms, mesh.face_count());
  if (!finished) return {};
  result.mesh = std::move(finished->mesh);
  for (const Index room : rooms) result.cell_origins.push_back(complex.rooms[room].origin);
  for (const cutting::Side side : finished->face_sides)
    result.face_origins.push_back(complex.walls[cutting::face_of(side)].origin);
  trace_vertices(complex, mesh.vertex_count(), result);
  return result;
}

/// Returns the old cells whose parts would fold, and then changes nothing.
std::vector<Index> follow_bends(const Mesh& whole, SplitMesh& split) {
  std::vector<const CurvedSimplex*> shapes;
  for (const Index face : split.face_origins) shapes.push_back(face == none ? nullptr : whole.bend(face));
  split.mesh.precision = whole.precision;
  RoundedMesh rounded = round_off(split.mesh, shapes, whole.bends.degree);
  for (Index& cell : rounded.spoilt_cells) cell = split.cell_origins[cell];
  if (!rounded.spoilt_cells.empty() && split.cuts > 0) return rounded.spoilt_cells;
  for (Index& face : rounded.face_origins) face = split.face_origins[face];
  split.mesh = std::move(rounded.mesh);
  split.face_origins = std::move(rounded.face_origins);
  return {};
}

/// Gives up the cuts in those cells and beside them, or else half of all.
void give_up_cuts(const Mesh& mesh, std::span<const Index> spoilt, std::vector<CellCut>& cuts) {
  std::vector<bool> is_near(mesh.vertex_count(), false);
  for (const Index cell : spoilt) {
    for (const Index vertex : mesh.cell_vertices[cell]) is_near[vertex] = true;
  }
  const auto is_blamed = [&](const CellCut& cut) {
    const auto vertices = mesh.cell_vertices[cut.cell];
    return std::count_if(vertices.begin(), vertices.end(), [&](Index vertex) { return is_near[vertex]; }) > 1;
  };
  if (std::erase_if(cuts, is_blamed) == 0) cuts.resize(cuts.size() / 2);
}

}  // namespace

SplitMesh split_cells(const Mesh& mesh, std::span<const CellCut> cuts) {
  std::optional<SplitMesh> result;
  // A face that cannot be tiled, or a part that folds, is rare.
  for (std::vector<CellCut> left(cuts.begin(), cuts.end());;) {
    result = split_own_cells(mesh, left);
    const std::vector<Index> spoilt =
        result && mesh.bends.degree > 1 ? follow_bends(mesh, *result) : std::vector<Index>();
    if (result && spoilt.empty()) break;
    give_up_cuts(mesh, spoilt, left);
  }
  result->mesh.precision = mesh.precision;
  result->mesh.sharing = sharing_after(mesh, *result);
  return std::move(*result);
}

}  // namespace vem
