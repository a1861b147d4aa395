#include "vem/problem/lay_ties.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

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

/// Shares out each face among its bridges, once.
class BridgeShadows {
 public:
  BridgeShadows(const FoldedSkin& folded, std::span<const Bridge> bridges)
      : folded_(folded), bridges_(bridges) {
    for (const Bridge& bridge : bridges)
      faces_.insert(faces_.end(), bridge.facing.faces.begin(), bridge.facing.faces.end());
    sides_ = group_by(faces_, count(folded.skin.faces));
  }

  const std::vector<Simplex>& on_front(Index bridge) {
    const auto sides = sides_[faces_[2 * bridge]];
    return of(faces_[2 * bridge])
        .covered[std::lower_bound(sides.begin(), sides.end(), 2 * bridge) - sides.begin()];
  }

  /// Without parts if no bridge takes any of the face.
  FaceCover cover_of(Index face) {
    if (sides_[face].empty()) return {};
    const Shadows& shadows = of(face);
    FaceCover cover{.rest = shadows.rest};
    for (Index i = 0; i < count(sides_[face]); ++i) {
      if (shadows.covered[i].empty()) continue;
      const Index row = bridges_[sides_[face][i] / 2].pair.row;
      auto part = std::find_if(cover.parts.begin(), cover.parts.end(),
                               [&](const FaceCover::Part& own) { return own.row == row; });
      if (part == cover.parts.end()) part = cover.parts.insert(part, {row});
      part->simplices.insert(part->simplices.end(), shadows.covered[i].begin(), shadows.covered[i].end());
      cover.is_front |= sides_[face][i] % 2 == 0;
    }
    return cover;
  }

 private:
  const Shadows& of(Index face) {
    if (const auto found = known_.find(face); found != known_.end()) return found->second;
    std::vector<Index> others;
    for (const Index side : sides_[face]) others.push_back(faces_[side ^ 1]);
    Shadows& shadows = known_.try_emplace(face, folded_.skin, face, others).first->second;
    if (const Motion* motion = folded_.motion_of(face)) {
      const auto move_back = [back = motion->inverse()](std::vector<Simplex>& simplices) {
        for (Simplex& simplex : simplices)
          std::transform(simplex.corners.begin(), simplex.corners.end(), simplex.corners.begin(), back);
      };
      std::for_each(shadows.covered.begin(), shadows.covered.end(), move_back);
      move_back(shadows.rest);
    }
    return shadows;
  }

  const FoldedSkin& folded_;
  std::span<const Bridge> bridges_;
  /// The two faces of each bridge in turn, and for each face its places there.
  std::vector<Index> faces_;
  Lists sides_;
  std::map<Index, Shadows> known_;
};

/// The cell on each side measures half of the heat. Returns those cells.
std::vector<Index> add_inner_bonds(const Problem& problem, OpenedMesh& opened) {
  std::vector<Index> cells;
  for (const auto& [face, pair, is_own] : opened.contact_faces) {
    if (problem.boundary_conditions[pair.row].type != BoundaryType::bonded) continue;
    for (const Index cell : opened.mesh.face_cells[face]) {
      if (cell == none) continue;
      Tie& tie = opened.ties.all.emplace_back(Tie{pair, face});
      tile_polygon(opened.mesh.points, opened.mesh.face_vertices[face], tie.simplices);
      for (Simplex& simplex : tie.simplices) simplex.measure /= 2;
      opened.mesh.ties.push_back({face, none});
      cells.push_back(cell);
    }
  }
  return cells;
}

void list_joints(std::vector<Index> cells, Mesh& mesh) {
  while (cells.size() < mesh.ties.size()) cells.push_back(mesh.face_cells[mesh.ties[cells.size()][0]][0]);
  const Lists of_cells = group_by(cells, mesh.cell_count());
  for (Index cell = 0; cell < of_cells.size(); ++cell) {
    if (of_cells[cell].empty()) continue;
    mesh.joints.push_back(of_cells[cell]);
    mesh.joint_cells.push_back(cell);
  }
}

}  // namespace

void lay_ties(const WholeSkin& skin, const FoldedSkin& folded, std::span<const Bridge> bridges,
              OpenedMesh& opened, Problem& problem) {
  Mesh& mesh = opened.mesh;
  Ties& ties = opened.ties;
  const int rank = mesh.communicator().rank();
  ties.widest_gaps.assign(problem.boundary_conditions.size(), 0);
  std::vector<Index> inner_cells = add_inner_bonds(problem, opened);
  Index inner_channels = 0;
  for (const ContactFace& contact : opened.contact_faces)
    inner_channels = std::max(inner_channels, contact.pair.channel + 1);
  inner_channels = mesh.communicator().max(inner_channels);
  Visitors visitors(skin, mesh);
  BridgeShadows shadows(folded, bridges);
  std::vector<Tie> of_other_ranks;
  for (Index number = 0; number < count(bridges); ++number) {
    const auto& [facing, pair] = bridges[number];
    const auto [front, back] = facing.faces;
    ties.widest_gaps[pair.row] = std::max(ties.widest_gaps[pair.row], facing.distance);
    const auto own = [&](Index face) {
      return skin.faces[face].rank == rank ? skin.faces[face].number : none;
    };
    if (own(front) == none && own(back) == none) continue;
    Tie tie{
        pair, own(front), own(back), number, shadows.on_front(number), Crossing(folded.skin, front, back)};
    if (tie.simplices.empty()) continue;
    if (const Motion* motion = folded.motion_of(front)) tie.crossing.undo(*motion, {});
    if (const Motion* motion = folded.motion_of(back)) tie.crossing.undo({}, *motion);
    if (tie.pair.channel != none) tie.pair.channel += inner_channels;
    if (tie.front == none) {
      visitors.lend(tie.back);
    } else {
      mesh.ties.push_back({tie.front, tie.back == none ? visitors.copy_of(back) : tie.back});
    }
    (tie.front == none ? of_other_ranks : ties.all).push_back(std::move(tie));
  }
  std::move(of_other_ranks.begin(), of_other_ranks.end(), std::back_inserter(ties.all));
  list_joints(std::move(inner_cells), mesh);
  for (Index face = 0; face < count(skin.faces); ++face) {
    FaceCover cover = skin.faces[face].rank == rank ? shadows.cover_of(face) : FaceCover();
    if (!cover.parts.empty()) ties.covers[skin.faces[face].number] = std::move(cover);
  }
  opened.make_room_for_visitors(problem);
}

}  // namespace vem
