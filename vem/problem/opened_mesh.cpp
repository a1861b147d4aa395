#include "vem/problem/opened_mesh.hpp"

#include <algorithm>

#include "vem/mesh/fans.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {

OpenedMesh::OpenedMesh(const Model& closed, std::vector<ContactFace> contacts, std::vector<int> pinches,
                       Problem& problem)
    : mesh(closed.mesh),
      closed_problem(problem),
      contact_faces(std::move(contacts)),
      vertex_origins_(mesh.vertex_count()),
      keeps_tags_(mesh.face_count(), true) {
  std::iota(vertex_origins_.begin(), vertex_origins_.end(), 0);
  std::vector<ContactFace> open = contact_faces;
  std::erase_if(open, [&](const ContactFace& contact) {
    return problem.boundary_conditions[contact.pair.row].type != BoundaryType::contact;
  });
  add_couplings(closed, open, copy_vertices(closed.mesh, open, std::move(pinches)));
  carry_over_data(closed.mesh, problem);
}

Lists OpenedMesh::copy_vertices(const Mesh& closed, std::span<const ContactFace> contacts,
                                std::vector<int> open_vertices) {
  open_vertices.resize(closed.vertex_count(), 0);
  std::vector<bool> barriers(closed.face_count(), false);
  for (const ContactFace& contact : contacts) {
    barriers[contact.face] = true;
    for (const Index vertex : closed.face_vertices[contact.face]) open_vertices[vertex] = 1;
  }
  Fans fans(closed, std::move(open_vertices), std::move(barriers));
  Sharing& sharing = mesh.sharing;
  std::map<GlobalIndex, Index> copies;
  std::vector<bool> is_used(closed.vertex_count(), false);
  const auto copy_of = [&](Index vertex, GlobalIndex fan) {
    const auto [entry, is_new] = copies.try_emplace(fan, is_used[vertex] ? mesh.vertex_count() : vertex);
    if (!is_new) return entry->second;
    if (is_used[vertex]) {
      mesh.points.push_back(closed.points[vertex]);
      vertex_origins_.push_back(vertex);
    }
    is_used[vertex] = true;
    if (!sharing.vertex_ids.empty()) {
      sharing.vertex_ids.resize(mesh.points.size());
      sharing.shared_vertices.resize(mesh.points.size(), closed.is_shared(vertex));
      sharing.vertex_ids[entry->second] = fan;
    }
    return entry->second;
  };
  const auto move_to_fans = [&](std::span<Index> vertices, Index cell) {
    for (Index& vertex : vertices) {
      if (fans.is_open(vertex)) vertex = copy_of(vertex, fans.name(vertex, cell));
    }
  };
  for (Index cell = 0; cell < closed.cell_count(); ++cell) move_to_fans(mesh.cell_vertices[cell], cell);
  for (Index face = 0; face < closed.face_count(); ++face)
    move_to_fans(mesh.face_vertices[face], closed.face_cells[face][0]);
  Lists twins;
  for (const ContactFace& contact : contacts) {
    for (const Index vertex : closed.face_vertices[contact.face]) {
      if (contact.is_own) twins.values.push_back(copy_of(vertex, fans.name_behind(vertex, contact.face)));
    }
    twins.close_list();
  }
  return twins;
}

void OpenedMesh::add_couplings(const Model& closed, std::span<const ContactFace> contacts,
                               const Lists& twins) {
  const Problem& problem = closed.problem;
  std::vector<double> areas(problem.boundary_conditions.size(), 0);
  std::vector<double> shut_areas = areas;
  for (Index i = 0; i < count(contacts); ++i) {
    const auto& [face, pair, is_own] = contacts[i];
    keeps_tags_[face] = is_own;
    if (!is_own) continue;
    const std::vector<Index> front(mesh.face_vertices[face].begin(), mesh.face_vertices[face].end());
    std::vector<Index> back(twins[i].begin(), twins[i].end());
    areas[pair.row] += closed.area(face);
    if (front == back) {
      shut_areas[pair.row] += closed.area(face);
      continue;
    }

    const Index twin = mesh.face_count();
    const Index behind = std::exchange(mesh.face_cells[face][1], none);
    if (behind != none) {
      const auto faces = mesh.cell_faces[behind];
      const auto place = std::find(faces.begin(), faces.end(), face);
      *place = twin;
      if (mesh.dimension == 3 || mesh.cell_vertices[behind][place - faces.begin()] != back[0])
        std::reverse(back.begin(), back.end());
    }
    mesh.face_vertices.push_back(back);
    mesh.face_cells.push_back({behind, none});
    if (!mesh.bends.of_faces.empty()) mesh.bends.of_faces.push_back(mesh.bends.of_faces[face]);
    std::vector<int>& ranks = mesh.sharing.face_ranks;
    if (!ranks.empty()) ranks.push_back(std::exchange(ranks[face], none));
    mesh.face_couplings.resize(mesh.face_count(), none);
    mesh.face_couplings[face] = mesh.face_couplings[twin] = mesh.couplings.size();
    mesh.couplings.push_back({face, twin});
    pairs.push_back(pair);
  }
  keeps_tags_.resize(mesh.face_count(), false);

  for (auto* sums : {&areas, &shut_areas}) mesh.communicator().reduce(*sums, Communicator::Reduction::sum);
  for (Index row = 0; row < count(areas); ++row) {
    constexpr double doubtful_share = 0.05;
    if (shut_areas[row] <= doubtful_share * areas[row]) continue;
    warnings.push_back(message("On ", std::lround(100 * shut_areas[row] / areas[row]), "% of ",
                               row_property(row, '"' + problem.boundary_conditions[row].where + '"'),
                               " u cannot jump, since all the vertices there are on the contact's rim, where "
                               "its sides are joined. Refine the mesh there, or merge with Simplify off."));
  }
}

void OpenedMesh::carry_over_data(const Mesh& closed, Problem& problem) {
  for (NamedArray& array : problem.arrays) {
    if (!array.on_vertices) continue;
    array.value = [this, read = array.value](Index vertex, int component) {
      return read(vertex_origins_[vertex], component);
    };
    if (!array.corner_value) continue;
    array.corner_value = [this, read = array.corner_value](Index cell, Index vertex, int component) {
      return read(cell, vertex_origins_[vertex], component);
    };
  }
  if (problem.face_layers) {
    problem.face_layers = [this, layers = problem.face_layers](Index face) {
      return keeps_tags_[face] ? layers(face) : 0;
    };
  }
  NamedGroups& groups = problem.groups;
  // A volume's name holds on a contact from either side.
  for (Index coupling = 0; coupling < mesh.couplings.size() && !groups.cell_sets.empty(); ++coupling) {
    const Index face = mesh.couplings[coupling][0];
    if (!closed.is_cut(face)) groups.sets_across_cuts[face] = groups.cell_sets[closed.face_cells[face][1]];
  }
  make_room_for_visitors(problem);
}

void OpenedMesh::make_room_for_visitors(Problem& problem) {
  // Nothing is sampled on a visitor, so any vertex can stand for one of its own.
  vertex_origins_.resize(mesh.vertex_count(), 0);
  keeps_tags_.resize(mesh.face_count(), false);
  NamedGroups& groups = problem.groups;
  while (!groups.face_sets.values.empty() && groups.face_sets.size() < mesh.face_count())
    groups.face_sets.close_list();
  while (!groups.vertex_sets.empty() && count(groups.vertex_sets) < mesh.vertex_count())
    groups.vertex_sets.push_back(groups.vertex_sets[vertex_origins_[groups.vertex_sets.size()]]);
}

}  // namespace vem
