#include "vem/input/box_sides.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include "vem/base/error.hpp"
#include "vem/geometry/box.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/input/named_groups.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/problem/expression_text.hpp"

namespace vem::pipeline {
namespace {

constexpr int side_count = 6;

std::string name_of_side(int side) { return message("XYZ"[side / 2], side % 2 == 0 ? " min" : " max"); }

std::vector<bool> faces_in_side(const Mesh& mesh, const Box& box, int side) {
  const int axis = side / 2;
  const double level = (side % 2 == 0 ? box.low : box.high)[axis];
  // Exported coordinates often have six digits.
  const double slack = std::max(1e-5 * (box.high - box.low)[axis], tolerance(box.diagonal(), mesh.precision));
  std::vector<bool> members(mesh.face_count(), false);
  if ((box.high - box.low)[axis] <= 2 * slack) return members;
  const auto is_in_side = [&](Index vertex) { return std::abs(mesh.points[vertex][axis] - level) <= slack; };
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto loop = mesh.face_vertices[face];
    members[face] = mesh.is_boundary(face) && std::all_of(loop.begin(), loop.end(), is_in_side) &&
                    std::abs(mesh.on_face(face, face_centroid(mesh, face))[axis] - level) <= slack;
  }
  return members;
}

bool has_any(const std::vector<bool>& members, const Mesh& mesh) {
  return mesh.communicator().any(std::find(members.begin(), members.end(), true) != members.end());
}

}  // namespace

std::vector<std::string> list_box_sides(const Mesh& mesh) {
  const Box box = whole_box(mesh);
  std::vector<std::string> names;
  for (int side = 0; side < side_count; ++side) {
    if (has_any(faces_in_side(mesh, box, side), mesh)) names.push_back(name_of_side(side));
  }
  return names;
}

void add_box_sides(const Mesh& mesh, Problem& problem) {
  std::set<std::string> wanted;
  for (const std::string& text : problem.expressions()) {
    for (const GroupPattern& pattern : groups_in(text)) wanted.insert(pattern.written());
  }
  for (const NamedGroups::Name& name : problem.groups.names) wanted.erase(name.text);
  for (int side = 0; side < side_count; ++side) {
    if (!wanted.contains(name_of_side(side))) continue;
    const std::vector<bool> members = faces_in_side(mesh, whole_box(mesh), side);
    if (!has_any(members, mesh))
      fail("A row asks for group(\"", name_of_side(side),
           "\"), but no flat face lies in that side of the "
           "bounding box. Pick the faces, or choose them by their normal.");
    add_face_group(name_of_side(side), members, problem.groups);
  }
}

}  // namespace vem::pipeline
