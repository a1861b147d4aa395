#include "vem/problem/split_problem.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace vem {
namespace {

void carry_array(NamedArray& array, const std::shared_ptr<const SplitMesh>& split) {
  array.corner_value = {};
  array.make_tracer = {};
  if (array.on_vertices) {
    array.value = [split, read = array.value](Index vertex, int component) {
      const Lists& origins = split->vertex_origins;
      const Index place = vertex - (split->mesh.vertex_count() - origins.size());
      if (place < 0) return read(vertex, component);
      double sum = 0;
      for (auto i = origins.offsets[place]; i < origins.offsets[place + 1]; ++i)
        sum += split->vertex_weights[i] * read(origins.values[i], component);
      return sum;
    };
    return;
  }
  array.value = [split, read = array.value](Index cell, int component) {
    return read(split->cell_origins[cell], component);
  };
  if (!array.face_value) return;
  array.face_value = [split, read = array.face_value](Index face, int layer, int component) {
    return read(split->face_origins[face], layer, component);
  };
}

Lists inherited_lists(const Lists& lists, std::span<const Index> origins) {
  Lists result;
  for (const Index origin : origins)
    result.push_back(origin == none ? std::span<const Index>() : lists[origin]);
  return result;
}

void carry_groups(NamedGroups& groups, const Mesh& whole, const SplitMesh& split) {
  groups.cell_sets = inherited(groups.cell_sets, split.cell_origins);
  if (!groups.face_sets.values.empty())
    groups.face_sets = inherited_lists(groups.face_sets, split.face_origins);
  if (!groups.vertex_sets.empty()) {
    groups.vertex_sets.resize(split.mesh.vertex_count(), none);
    groups.whole_faces = inherited_lists(
        groups.whole_faces.size() > 0 ? groups.whole_faces : whole.face_vertices, split.face_origins);
  }
  const std::map<Index, Index> across = std::exchange(groups.sets_across_cuts, {});
  for (Index face = 0; face < split.mesh.face_count() && !across.empty(); ++face) {
    if (const auto found = across.find(split.face_origins[face]); found != across.end())
      groups.sets_across_cuts[face] = found->second;
  }
}

}  // namespace

std::string point_array_in(const Problem& problem) {
  const std::vector<std::string> used = problem.arrays_used();
  for (const NamedArray& array : problem.arrays) {
    if (array.on_vertices && std::find(used.begin(), used.end(), array.name) != used.end()) return array.name;
  }
  return "";
}

Problem on_split_mesh(Problem problem, const Mesh& whole, const std::shared_ptr<const SplitMesh>& split) {
  for (NamedArray& array : problem.arrays) carry_array(array, split);
  if (problem.face_layers) {
    problem.face_layers = [split, layers = problem.face_layers](Index face) {
      return split->face_origins[face] == none ? 0 : layers(split->face_origins[face]);
    };
  }
  problem.cell_labels =
      problem.cell_labels.empty() ? split->cell_origins : inherited(problem.cell_labels, split->cell_origins);
  carry_groups(problem.groups, whole, *split);
  return problem;
}

std::vector<ContactFace> on_split_mesh(std::span<const ContactFace> contacts, const Mesh& whole,
                                       const SplitMesh& split) {
  const Lists parts = group_by(split.face_origins, whole.face_count());
  std::vector<ContactFace> result;
  for (const ContactFace& contact : contacts) {
    for (const Index face : parts[contact.face]) {
      result.push_back({face, contact.pair, contact.is_own});
      const Index front = split.cell_origins[split.mesh.face_cells[face][0]];
      result.back().pair.is_reversed ^= front != whole.face_cells[contact.face][0];
    }
  }
  std::sort(result.begin(), result.end(), [](const auto& a, const auto& b) { return a.face < b.face; });
  return result;
}

}  // namespace vem
