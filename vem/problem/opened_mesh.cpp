#include "vem/problem/opened_mesh.hpp"

#include <algorithm>

#include "vem/base/disjoint_sets.hpp"
#include "vem/problem/row_selection.hpp"

namespace vem {
namespace {

/// Names the fans of cells round the vertices of contact faces, alike on all ranks.
class Fans {
 public:
  Fans(const Mesh& mesh, std::span<const ContactFace> contacts)
      : mesh_(mesh), is_open_(mesh.vertex_count(), 0), is_contact_(mesh.face_count(), false) {
    for (const ContactFace& contact : contacts) {
      is_contact_[contact.face] = true;
      for (const Index vertex : mesh.face_vertices[contact.face]) is_open_[vertex] = 1;
    }
    agree_on_open_vertices();
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      for (const Index vertex : mesh.cell_vertices[cell]) {
        if (is_open(vertex)) corners_.push_back({vertex, cell});
      }
    }
    std::sort(corners_.begin(), corners_.end());
    sets_.reset(count(corners_));
    for (Index face = 0; face < mesh.face_count(); ++face) {
      const auto [inside, outside] = mesh.face_cells[face];
      if (outside == none || is_contact_[face]) continue;
      for (const Index vertex : mesh.face_vertices[face]) {
        if (is_open(vertex)) sets_.join(corner(vertex, inside), corner(vertex, outside));
      }
    }
    GlobalIndex highest = 0;
    for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
      highest = std::max(highest, mesh.vertex_id(vertex));
    names_.resize(corners_.size());
    const GlobalIndex first_name = mesh.communicator().max(highest) + 1;
    std::iota(names_.begin(), names_.end(), first_name + mesh.communicator().sum_before(count(corners_)));
    join_across_cuts();
  }

  [[nodiscard]] bool is_open(Index vertex) const { return is_open_[vertex] != 0; }
  /// No vertex has this id.
  GlobalIndex name(Index vertex, Index cell) { return names_[sets_.root(corner(vertex, cell))]; }
  /// The fan on the second side of a contact face.
  GlobalIndex name_behind(Index vertex, Index face) {
    return mesh_.is_cut(face) ? behind_cuts_.at({vertex, face}) : name(vertex, mesh_.face_cells[face][1]);
  }

 private:
  [[nodiscard]] Index corner(Index vertex, Index cell) const {
    return static_cast<Index>(std::lower_bound(corners_.begin(), corners_.end(), std::array{vertex, cell}) -
                              corners_.begin());
  }

  void agree_on_open_vertices() {
    std::vector<Index> shared;
    std::vector<Key> keys;
    std::vector<int> flags;
    for (Index vertex = 0; vertex < mesh_.vertex_count(); ++vertex) {
      if (!mesh_.is_shared(vertex)) continue;
      shared.push_back(vertex);
      keys.push_back({mesh_.vertex_id(vertex)});
      flags.push_back(is_open_[vertex]);
    }
    Matching(mesh_.communicator(), keys).combine(flags, std::bit_or<>());
    for (Index i = 0; i < count(shared); ++i) is_open_[shared[i]] = flags[i];
  }

  void join_across_cuts() {
    std::vector<std::array<Index, 2>> places;
    std::vector<Key> keys;
    for (Index face = 0; face < mesh_.face_count(); ++face) {
      if (!mesh_.is_cut(face)) continue;
      const Key key = entity_key(mesh_, mesh_.face_vertices[face]);
      for (const Index vertex : mesh_.face_vertices[face]) {
        if (!is_open(vertex)) continue;
        places.push_back({vertex, face});
        keys.push_back({mesh_.vertex_id(vertex), key[1], key[2]});
      }
    }
    const Matching across(mesh_.communicator(), keys);
    // The lowest name of a fan reaches one rank further in each round.
    for (bool spreading = true; spreading; spreading = mesh_.communicator().any(spreading)) {
      std::vector<GlobalIndex> own;
      for (const auto& [vertex, face] : places) own.push_back(name(vertex, mesh_.face_cells[face][0]));
      std::vector<GlobalIndex> sums = own;
      across.combine(sums, std::plus<>());
      spreading = false;
      for (Index i = 0; i < count(places); ++i) {
        const auto [vertex, face] = places[i];
        const GlobalIndex other = sums[i] - own[i];
        GlobalIndex& kept = names_[sets_.root(corner(vertex, mesh_.face_cells[face][0]))];
        if (is_contact_[face]) {
          behind_cuts_[places[i]] = other;
        } else if (other < kept) {
          kept = other;
          spreading = true;
        }
      }
    }
  }

  const Mesh& mesh_;
  std::vector<int> is_open_;
  std::vector<bool> is_contact_;
  /// Vertex and cell, sorted.
  std::vector<std::array<Index, 2>> corners_;
  DisjointSets sets_;
  std::vector<GlobalIndex> names_;
  /// By vertex and face.
  std::map<std::array<Index, 2>, GlobalIndex> behind_cuts_;
};

}  // namespace

OpenedMesh::OpenedMesh(const Mesh& closed, Problem& problem)
    : mesh(closed), vertex_origins_(closed.vertex_count()), keeps_tags_(closed.face_count(), true) {
  std::iota(vertex_origins_.begin(), vertex_origins_.end(), 0);
  const std::vector<ContactFace> contacts = find_contact_faces(closed, problem, warnings);
  add_gaps(closed, contacts, copy_vertices(closed, contacts), problem);
  carry_over_data(closed, problem);
}

Lists OpenedMesh::copy_vertices(const Mesh& closed, std::span<const ContactFace> contacts) {
  Fans fans(closed, contacts);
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

void OpenedMesh::add_gaps(const Mesh& closed, std::span<const ContactFace> contacts, const Lists& twins,
                          Problem& problem) {
  std::vector<double> areas(problem.boundary_conditions.size(), 0);
  std::vector<double> shut_areas = areas;
  for (Index i = 0; i < count(contacts); ++i) {
    const auto& [face, gap, is_own] = contacts[i];
    keeps_tags_[face] = is_own;
    if (!is_own) continue;
    const std::vector<Index> front(mesh.face_vertices[face].begin(), mesh.face_vertices[face].end());
    std::vector<Index> back(twins[i].begin(), twins[i].end());
    areas[gap.row] += body_area(closed, problem, face);
    if (front == back) {
      shut_areas[gap.row] += body_area(closed, problem, face);
      continue;
    }
    const Index cell = mesh.cell_count();
    const Index twin = mesh.face_count();
    const Index behind = std::exchange(mesh.face_cells[face][1], cell);
    if (behind != none) {
      const auto faces = mesh.cell_faces[behind];
      const auto place = std::find(faces.begin(), faces.end(), face);
      *place = twin;
      if (mesh.dimension == 3 || mesh.cell_vertices[behind][place - faces.begin()] != back[0])
        std::reverse(back.begin(), back.end());
    }
    mesh.face_vertices.push_back(back);
    mesh.face_cells.push_back(behind == none ? std::array{cell, none} : std::array{behind, cell});
    std::vector<int>& ranks = mesh.sharing.face_ranks;
    if (!ranks.empty()) ranks.push_back(std::exchange(ranks[face], none));
    mesh.cell_faces.push_back({face, twin});
    // A vertex that both faces have is listed twice, so that no gap passes for a simplex.
    back.insert(back.begin(), front.begin(), front.end());
    mesh.cell_vertices.push_back(back);
    problem.gaps.push_back(gap);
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
  }
  if (problem.face_layers) {
    problem.face_layers = [this, layers = problem.face_layers](Index face) {
      return keeps_tags_[face] ? layers(face) : 0;
    };
  }
  for (auto* by_cell : {&problem.cell_labels, &problem.cell_materials, &problem.groups.cell_sets}) {
    for (Index gap = closed.cell_count(); gap < mesh.cell_count() && !by_cell->empty(); ++gap)
      by_cell->push_back((*by_cell)[mesh.face_cells[mesh.cell_faces[gap][0]][0]]);
  }
  NamedGroups& groups = problem.groups;
  // A gap stands for the cell behind it, so that a volume's name holds on a contact from either side.
  for (Index gap = closed.cell_count(); gap < mesh.cell_count() && !groups.cell_sets.empty(); ++gap) {
    const Index face = mesh.cell_faces[gap][0];
    const auto across = groups.sets_across_cuts.find(face);
    if (across != groups.sets_across_cuts.end()) groups.cell_sets[gap] = across->second;
    if (!closed.is_cut(face)) groups.cell_sets[gap] = groups.cell_sets[closed.face_cells[face][1]];
  }
  while (!groups.face_sets.values.empty() && groups.face_sets.size() < mesh.face_count())
    groups.face_sets.close_list();
  for (Index vertex = closed.vertex_count(); vertex < mesh.vertex_count() && !groups.vertex_sets.empty();
       ++vertex)
    groups.vertex_sets.push_back(groups.vertex_sets[vertex_origins_[vertex]]);
}

}  // namespace vem
