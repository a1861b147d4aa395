#include "vem/io/nastran_systems.hpp"

#include <cmath>
#include <numbers>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace vem {

bool NastranSystems::read(const NastranCards& card) {
  const std::string& name = card.name();
  if (name.size() != 6 || std::string_view("RCS").find(name[5]) == std::string_view::npos) return false;
  if (name.starts_with("CORD2")) {
    systems_[card.integer(0, "a system's number")] = {
        name[5], {}, {card.point(2), card.point(5), card.point(8)}, card.integer(1, "a system's number")};
    return true;
  }
  for (int first = 0; name.starts_with("CORD1") && first < 8 && !card.field(first).empty(); first += 4) {
    System& system = systems_[card.integer(first, "a system's number")] = {name[5]};
    for (int i = 0; i < 3; ++i) system.nodes[i] = card.integer(first + 1 + i, "a node's number");
  }
  return name.starts_with("CORD1");
}

Vec3 NastranSystems::in_basic(const Nodes& nodes, std::int64_t number, Vec3 point, int depth) {
  constexpr int deepest = 100;
  if (number == 0) return point;
  const auto found = systems_.find(number);
  if (found == systems_.end())
    fail(nodes.text.file_name(), ": the coordinate system ", number,
         " is used, but is no CORD1 or CORD2 card of the file.");
  if (depth == deepest)
    fail(nodes.text.file_name(), ": the coordinate system ", number, " depends on itself.");
  System& system = found->second;
  if (!system.placement) {
    std::array<Vec3, 3> marks;
    for (int i = 0; i < 3; ++i) {
      const Index node = nodes.mesh.nodes.find(system.nodes[i]);
      if (system.nodes[0] != 0 && node == none)
        fail(nodes.text.file_name(), ": the coordinate system ", number, " has the node ", system.nodes[i],
             ", which is not in the file.");
      marks[i] = system.nodes[0] == 0
                     ? in_basic(nodes, system.parent, system.points[i], depth + 1)
                     : in_basic(nodes, nodes.systems[node], nodes.mesh.points[node], depth + 1);
    }
    const Vec3 z = normalized(marks[1] - marks[0]);
    const Vec3 y = normalized(cross(z, marks[2] - marks[0]));
    if (!std::isfinite(squared_norm(y)))
      fail(nodes.text.file_name(), ": the three points of the coordinate system ", number, " lie on a line.");
    system.placement = Motion{{}, {cross(y, z), y, z}}.inverse();
    system.placement->shift = marks[0];
  }
  constexpr double degree = std::numbers::pi / 180;
  if (system.kind == 'S')
    point = {point.x * std::sin(degree * point.y), point.z, point.x * std::cos(degree * point.y)};
  if (system.kind != 'R')
    point = {point.x * std::cos(degree * point.y), point.x * std::sin(degree * point.y), point.z};
  return (*system.placement)(point);
}

void NastranSystems::place(const Scanner& text, std::span<const std::int64_t> node_systems,
                           NumberedMesh& mesh) {
  std::vector<Vec3> placed;
  for (Index node = 0; node < count(mesh.points); ++node)
    placed.push_back(in_basic({text, node_systems, mesh}, node_systems[node], mesh.points[node], 0));
  mesh.points = std::move(placed);
}

}  // namespace vem
