#include "vem/problem/lay_ties.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>
#include "vem/geometry/box.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/problem/row_region.hpp"

namespace vem {
namespace {

/// Makes and finds this rank's copies of other ranks' faces.
class Visitors {
 public:
  Visitors(const WholeSkin& skin, Mesh& mesh) : skin_(skin), mesh_(mesh) {
    for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
      if (mesh.is_shared(vertex)) vertices_[mesh.vertex_id(vertex)] = vertex;
    }
  }

  Index copy_of(Index face) {
    const auto [entry, is_new] = faces_.try_emplace(face, mesh_.face_count());
    if (!is_new) return entry->second;
    for (const Index point : skin_.loops[face]) mesh_.face_vertices.values.push_back(vertex_for(point));
    mesh_.face_vertices.close_list();
    mesh_.face_cells.push_back({none, none});
    mesh_.sharing.face_ranks.resize(mesh_.face_count(), none);
    if (!mesh_.face_couplings.empty()) mesh_.face_couplings.push_back(none);
    Bends& bends = mesh_.bends;
    if (skin_.bend(face) != nullptr || !bends.of_faces.empty())
      bends.of_faces.resize(mesh_.face_count(), none);
    if (skin_.bend(face) != nullptr) {
      bends.of_faces.back() = count(bends.shapes);
      bends.shapes.push_back(*skin_.bend(face));
    }
    return entry->second;
  }

  void lend(Index face) {
    mesh_.lent_faces.push_back(face);
    for (const Index vertex : mesh_.face_vertices[face]) mesh_.sharing.shared_vertices[vertex] = true;
  }

 private:
  Index vertex_for(Index point) {
    const auto [entry, is_new] = vertices_.try_emplace(skin_.ids[point], mesh_.vertex_count());
    if (!is_new) return entry->second;
    mesh_.points.push_back(skin_.points[point]);
    mesh_.sharing.vertex_ids.push_back(skin_.ids[point]);
    mesh_.sharing.shared_vertices.push_back(true);
    return entry->second;
  }

  const WholeSkin& skin_;
  Mesh& mesh_;
  std::map<GlobalIndex, Index> vertices_;
  std::map<Index, Index> faces_;
};

FaceCover cover_of(const WholeSkin& skin, Index face, std::span<const Bridge> bridges,
                   std::span<const Index> sides) {
  FaceCover cover;
  std::vector<Index> others;
  for (const Index side : sides) {
    const auto& [facing, pair] = bridges[side / 2];
    auto part = std::find_if(cover.parts.begin(), cover.parts.end(),
                             [row = pair.row](const FaceCover::Part& own) { return own.row == row; });
    if (part == cover.parts.end()) part = cover.parts.insert(part, {pair.row});
    append_shadow(skin, face, others.emplace_back(facing.faces[1 - side % 2]), part->simplices);
    cover.is_front |= side % 2 == 0;
  }
  std::erase_if(cover.parts, [](const FaceCover::Part& part) { return part.simplices.empty(); });
  double covered = 0;
  for (const FaceCover::Part& part : cover.parts) covered += total_measure(part.simplices);
  const double size = bounds(skin.points, skin.loops[face]).diagonal();
  if (covered < skin.faces[face].area * (1 - tolerance(size, skin.precision) / size - 1e-7))
    cover.rest = uncovered_part(skin, face, others);
  return cover;
}

void add_covers(const WholeSkin& skin, std::span<const Bridge> bridges, int rank, Ties& ties) {
  std::vector<Index> faces;
  for (const Bridge& bridge : bridges)
    faces.insert(faces.end(), bridge.facing.faces.begin(), bridge.facing.faces.end());
  const Lists sides = group_by(faces, count(skin.faces));
  for (Index face = 0; face < sides.size(); ++face) {
    if (sides[face].empty() || skin.faces[face].rank != rank) continue;
    FaceCover cover = cover_of(skin, face, bridges, sides[face]);
    if (!cover.parts.empty()) ties.covers[skin.faces[face].number] = std::move(cover);
  }
}

void add_inner_bonds(const Problem& problem, OpenedMesh& opened) {
  for (const auto& [face, pair, is_own] : opened.contact_faces) {
    if (!is_own || problem.boundary_conditions[pair.row].type != BoundaryType::bonded) continue;
    Tie& tie = opened.ties.all.emplace_back(Tie{pair, face});
    tile_polygon(opened.mesh.points, opened.mesh.face_vertices[face], tie.simplices);
    opened.mesh.ties.push_back({face, none});
  }
}

void list_joints(Mesh& mesh) {
  std::vector<Index> cells;
  for (const auto& [front, back] : mesh.ties) cells.push_back(mesh.face_cells[front][0]);
  const Lists of_cells = group_by(cells, mesh.cell_count());
  for (Index cell = 0; cell < of_cells.size(); ++cell) {
    if (!of_cells[cell].empty()) mesh.joints.push_back(of_cells[cell]);
  }
}

}  // namespace

void lay_ties(const WholeSkin& skin, std::span<const Bridge> bridges, OpenedMesh& opened, Problem& problem) {
  Mesh& mesh = opened.mesh;
  Ties& ties = opened.ties;
  const int rank = mesh.communicator().rank();
  ties.widest_gaps.assign(problem.boundary_conditions.size(), 0);
  add_inner_bonds(problem, opened);
  Index inner_channels = 0;
  for (const ContactFace& contact : opened.contact_faces)
    inner_channels = std::max(inner_channels, contact.pair.channel + 1);
  inner_channels = mesh.communicator().max(inner_channels);
  Visitors visitors(skin, mesh);
  std::vector<Tie> of_other_ranks;
  for (Index number = 0; number < count(bridges); ++number) {
    const auto& [facing, pair] = bridges[number];
    const auto [front, back] = facing.faces;
    ties.widest_gaps[pair.row] = std::max(ties.widest_gaps[pair.row], facing.distance);
    const auto own = [&](Index face) {
      return skin.faces[face].rank == rank ? skin.faces[face].number : none;
    };
    if (own(front) == none && own(back) == none) continue;
    Tie tie{pair, own(front), own(back), number, {}, Crossing(skin, front, back)};
    append_shadow(skin, front, back, tie.simplices);
    if (tie.simplices.empty()) continue;
    if (tie.pair.channel != none) tie.pair.channel += inner_channels;
    if (tie.front == none) {
      visitors.lend(tie.back);
    } else {
      mesh.ties.push_back({tie.front, tie.back == none ? visitors.copy_of(back) : tie.back});
    }
    (tie.front == none ? of_other_ranks : ties.all).push_back(std::move(tie));
  }
  std::move(of_other_ranks.begin(), of_other_ranks.end(), std::back_inserter(ties.all));
  list_joints(mesh);
  add_covers(skin, bridges, rank, ties);
  opened.make_room_for_visitors(problem);
}

}  // namespace vem
