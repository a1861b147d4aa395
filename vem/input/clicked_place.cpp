#include "vem/input/clicked_place.hpp"

#include <cstdint>
#include <span>
#include <utility>
#include <vector>
#include "vem/input/face_shapes.hpp"
#include "vem/input/named_groups.hpp"
#include "vem/problem/part_names.hpp"

namespace vem::pipeline {
namespace {

/// The sets of names that an outer face and its cell are in.
struct Membership {
  Index surface = none;
  Index part = none;
};

/// In the order of WholeSkin.
std::vector<Membership> memberships_of_skin(const Mesh& mesh, const NamedGroups& groups) {
  std::vector<Membership> own;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    Membership& next = own.emplace_back();
    if (!groups.cell_sets.empty()) next.part = groups.cell_sets[mesh.face_cells[face][0]];
    if (face < groups.face_sets.size() && !groups.face_sets[face].empty())
      next.surface = groups.face_sets[face][0];
  }
  return mesh.communicator().gather(std::move(own));
}

std::vector<bool> bearers_of(const std::string& name, const NamedGroups& groups,
                             std::span<const Membership> faces, Index Membership::*kind) {
  std::vector<bool> marks;
  for (const Membership& face : faces) {
    const auto names = face.*kind == none ? std::span<const Index>() : groups.sets[face.*kind];
    marks.push_back(
        std::any_of(names.begin(), names.end(), [&](Index each) { return groups.names[each].text == name; }));
  }
  return marks;
}

}  // namespace

std::string describe_clicked_place(const Input& input, const BoundaryCells& boundary, const Sight& sight,
                                   const Box& box, bool of_faces) {
  const NamedGroups groups = named_groups(input, boundary);
  const std::vector<Membership> faces = memberships_of_skin(input.mesh, groups);
  const WholeSkin skin(
      input.mesh, Bodies(input.mesh), [](Index /*cell*/) { return CellName(); }, false);
  const Index clicked = face_in_sight(skin, sight, box);
  if (clicked == none) return "";
  const auto answer = [&](const std::string& name, const std::vector<bool>& members) {
    return name + '\n' + Shapes::among(skin.points, skin.loops, members).text();
  };
  const auto [surface, part] = faces[clicked];
  if (!of_faces) {
    if (part == none || groups.sets[part].empty()) return "";
    return answer(own_name(groups, part),
                  bearers_of(own_name(groups, part), groups, faces, &Membership::part));
  }

  std::vector<std::int64_t> labels;
  for (const Membership& face : faces)
    labels.push_back(std::int64_t{face.surface} * (groups.sets.size() + 1) + face.part);
  const std::vector<bool> patch = smooth_patch(skin, clicked, labels);
  for (const Index place : surface == none ? std::span<const Index>() : groups.sets[surface]) {
    const std::string& name = groups.names[place].text;
    const std::vector<bool> members = bearers_of(name, groups, faces, &Membership::surface);
    if (is_numbered_name(name, "Face") || (members == patch && !groups.names[place].is_volume))
      return answer(name, members);
  }
  return answer("", patch);
}

}  // namespace vem::pipeline
