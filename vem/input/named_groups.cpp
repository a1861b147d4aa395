#include "vem/input/named_groups.hpp"

#include <vtkPointData.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <vtkIdList.h>
#include <cmath>
#include <functional>
#include "vem/input/group_table.hpp"
#include "vem/mesh/edges.hpp"
#include "vem/problem/expression.hpp"
#include "vem/problem/group.hpp"
#include "vem/problem/materials.hpp"

namespace vem::pipeline {
namespace {

/// Tells the ranks across the cuts what lies on and behind each face.
void share_across_cuts(const Mesh& mesh, NamedGroups& groups) {
  struct Report {
    Key face;
    Index set;
    bool is_of_cell;
  };
  std::vector<std::vector<Report>> outgoing(mesh.communicator().size());
  std::map<Key, Index> faces;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_cut(face)) continue;
    const Key key = entity_key(mesh, mesh.face_vertices[face]);
    faces[key] = face;
    std::vector<Report>& reports = outgoing[mesh.sharing.face_ranks[face]];
    reports.push_back({key, groups.cell_sets[mesh.face_cells[face][0]], true});
    if (groups.face_sets.size() == 0) continue;
    for (const Index set : groups.face_sets[face]) reports.push_back({key, set, false});
  }
  std::multimap<Index, Index> tags;
  for (const std::vector<Report>& parcel : mesh.communicator().exchange(outgoing)) {
    for (const auto& [key, set, is_of_cell] : parcel) {
      if (is_of_cell) {
        groups.sets_across_cuts[faces.at(key)] = set;
      } else {
        tags.emplace(faces.at(key), set);
      }
    }
  }
  const Lists own = std::exchange(groups.face_sets, {});
  for (Index face = 0; face < own.size(); ++face) {
    std::vector<Index>& sets = groups.face_sets.values;
    sets.insert(sets.end(), own[face].begin(), own[face].end());
    for (auto [tag, end] = tags.equal_range(face); tag != end; ++tag) sets.push_back(tag->second);
    groups.face_sets.close_list();
  }
}

void find_volumes(const Communicator& communicator, NamedGroups& groups) {
  std::vector<GlobalIndex> has_cells(groups.sets.size(), 0);
  for (const Index set : groups.cell_sets) {
    if (set != none) has_cells[set] = 1;
  }
  communicator.reduce(has_cells, Communicator::Reduction::max);
  for (Index set = 0; set < count(has_cells); ++set) {
    for (const Index name : groups.sets[set]) groups.names[name].is_volume |= has_cells[set] != 0;
  }
}

/// Those of the named points, and of the named lines that are no faces.
void add_marks(const Input& input, const std::function<Index(Index cell)>& set_of, NamedGroups& groups) {
  std::vector<bool> is_face(input.cell_dimensions.size(), false);
  for (const FaceCell& attached : input.face_cells) is_face[attached.cell] = true;
  vtkNew<vtkIdList> points;
  std::vector<Vec3> places;
  for (Index cell = 0; cell < count(is_face); ++cell) {
    const auto dimension = input.cell_dimensions[cell];
    if (dimension == none || dimension > 1 || is_face[cell] || set_of(cell) == none) continue;
    input.grid->GetCellPoints(cell, points);
    places.clear();
    for (const vtkIdType point : *points) {
      if (point < 0 || point >= input.grid->GetNumberOfPoints()) continue;
      const double* x = input.grid->GetPoint(point);
      if (std::isfinite(x[0] + x[1] + x[2])) places.push_back({x[0], x[1], x[2]});
    }
    // A curved line lists its ends first.
    if (dimension == 1 && input.grid->GetCellType(cell) != VTK_POLY_LINE && places.size() > 2)
      places.resize(2);
    for (Index i = dimension == 1 ? 1 : 0; i < count(places); ++i)
      groups.marks.push_back({{places[i - dimension], places[i]}, set_of(cell)});
  }
}

bool has_lost_names(const Input& input) {
  const GroupTable table({input.grid->GetFieldData()}, input.mesh.communicator());
  vtkDataArray* keys = input.grid->GetCellData()->GetArray(cell_keys_array);
  bool any = false;
  for (Index cell = 0; !any && cell < count(input.cell_dimensions); ++cell)
    any = key_at(keys, cell) != none && table.names_of(key_at(keys, cell)).empty();
  return input.mesh.communicator().any(any);
}

}  // namespace

NamedGroups named_groups(const Input& input, const BoundaryCells& boundary) {
  const Communicator& communicator = input.mesh.communicator();
  const GroupTable table({input.grid->GetFieldData()}, communicator);
  NamedGroups groups;
  if (table.entries().empty()) return groups;
  std::map<std::string, Index> places;
  std::unordered_map<int, Index> sets;
  for (const auto& [key, names] : table.entries()) {
    sets[key] = groups.sets.size();
    for (const std::string& name : names) {
      const auto [place, is_new] = places.try_emplace(name, count(groups.names));
      if (is_new) groups.names.push_back({name});
      groups.sets.values.push_back(place->second);
    }
    groups.sets.close_list();
  }
  const auto set_at = [&](vtkDataArray* keys, Index row) {
    const auto found = sets.find(key_at(keys, row));
    return found == sets.end() ? none : found->second;
  };
  vtkDataArray* cell_keys = boundary.data->GetArray(cell_keys_array);
  for (const Index row : input.cell_origins) groups.cell_sets.push_back(set_at(cell_keys, row));
  groups.face_sets = boundary.of_faces;
  for (Index& row : groups.face_sets.values) row = set_at(cell_keys, row);
  if (vtkDataArray* point_keys = input.grid->GetPointData()->GetArray(point_keys_array)) {
    for (const auto& [from, to, fraction] : input.point_origins)
      groups.vertex_sets.push_back(set_at(point_keys, fraction < 0.5 ? from : to));
  }
  add_marks(
      input, [&](Index cell) { return set_at(cell_keys, cell); }, groups);
  find_volumes(communicator, groups);
  if (communicator.distributed()) share_across_cuts(input.mesh, groups);
  return groups;
}

void add_face_group(const std::string& name, const std::vector<bool>& members, NamedGroups& groups) {
  const Index set = groups.sets.size();
  groups.sets.push_back({count(groups.names)});
  groups.names.push_back({name});
  const Lists earlier = std::exchange(groups.face_sets, {});
  for (Index face = 0; face < count(members); ++face) {
    if (members[face]) groups.face_sets.values.push_back(set);
    groups.face_sets.push_back(face < earlier.size() ? earlier[face] : std::span<const Index>());
  }
}

std::vector<std::string> group_warnings(const Input& input, const Problem& problem) {
  const std::vector<std::string> texts = problem.expressions();
  if (std::all_of(texts.begin(), texts.end(),
                  [](const std::string& text) { return groups_in(text).empty(); }))
    return {};
  std::vector<std::string> warnings;
  if (has_lost_names(input)) {
    warnings.emplace_back(
        "Some cells have lost the names of their groups, and are now in none. Join meshes with Group "
        "Datasets "
        "rather than Merge Blocks or Append Datasets.");
  }
  std::vector<std::pair<std::string, std::string>> in_cells{
      {"SourceTerm", problem.source}, {"Conductivity", problem.conductivity}, {"Reaction", problem.reaction}};
  if (problem.equation == Equation::heat)
    in_cells.insert(in_cells.end(),
                    {{"Capacity", problem.capacity}, {"InitialValue", problem.initial_value}});
  for (Index row = 0; row < count(problem.materials); ++row) {
    const Material& material = problem.materials[row];
    in_cells.emplace_back(material_property(row, "conductivity"), material.conductivity);
    in_cells.emplace_back(material_property(row, "source"), material.source);
    if (problem.equation == Equation::heat)
      in_cells.emplace_back(material_property(row, "capacity"), material.capacity);
  }
  for (const auto& [property, text] : in_cells) {
    for (const GroupPattern& pattern : groups_in(text)) {
      if (Group(input.mesh, problem.groups, pattern, property).has_cells()) continue;
      warnings.push_back(message(property, " uses group(\"", pattern.written(),
                                 "\"), which holds no cells and so is 0 there. Surfaces and node sets belong "
                                 "in BoundaryConditions."));
    }
  }
  return warnings;
}

}  // namespace vem::pipeline
