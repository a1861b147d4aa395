#include "vem/io/abaqus_elements.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <utility>
#include <vector>

namespace vem {
namespace {

struct AbaqusFamily {
  std::string_view prefix;
  int dimension;
  bool is_shell = false;
};

// The number of nodes follows the prefix.
constexpr auto abaqus_families = std::to_array<AbaqusFamily>(
    {{"C3D", 3},  {"DC3D", 3},    {"DCC3D", 3},    {"AC3D", 3},       {"Q3D", 3},  {"F3D", 3},
     {"FC3D", 3}, {"EC3D", 3},    {"EMC3D", 3},    {"SC", 3},         {"CSS", 3},  {"CPS", 2},
     {"CPE", 2},  {"CPEG", 2},    {"DC2D", 2},     {"DCC2D", 2},      {"AC2D", 2}, {"CAX", 2},
     {"CGAX", 2}, {"DCAX", 2},    {"DCCAX", 2},    {"ACAX", 2},       {"M3D", 2},  {"SFM3D", 2},
     {"R3D", 2},  {"S", 2, true}, {"DS", 2, true}, {"STRI", 2, true}, {"T2D", 1},  {"T3D", 1},
     {"DC1D", 1}, {"DCC1D", 1},   {"R2D", 1},      {"B2", 1},         {"B3", 1}});

}  // namespace

AbaqusType AbaqusType::named(std::string_view name) {
  for (const auto& [prefix, dimension, is_shell] : abaqus_families) {
    int nodes = 0;
    if (!name.starts_with(prefix) ||
        std::from_chars(name.data() + prefix.size(), name.data() + name.size(), nodes).ec != std::errc())
      continue;
    // A beam's digit is its order, and the cubic one has two nodes.
    if (prefix[0] == 'B') nodes = nodes == 2 ? 3 : 2;
    if (name == "STRI65") nodes = 6;
    return {find_shape(dimension, nodes), is_shell, prefix.ends_with("AX")};
  }
  return {};
}

void AbaqusType::reorder(std::span<std::int64_t> nodes) const {
  if (shape->dimension == 1 && shape->nodes == 3) std::swap(nodes[1], nodes[2]);
  if (shape->nodes != 27) return;
  const std::array middles{nodes[26], nodes[24], nodes[23], nodes[25], nodes[21], nodes[22], nodes[20]};
  std::copy(middles.begin(), middles.end(), nodes.begin() + 20);
}

unsigned abaqus_side(const CellShape& shape, int side) {
  if (shape.dimension == 2)
    return side >= 1 && side <= shape.corners ? 1U << (side - 1) | 1U << (side % shape.corners) : 0;
  // The corners of each face as digits, by the corners of the solid.
  static const std::map<int, std::vector<std::string_view>> faces{
      {4, {"123", "142", "243", "341"}},
      {5, {"1234", "152", "253", "354", "451"}},
      {6, {"123", "465", "1452", "2563", "3641"}},
      {8, {"1234", "5876", "1562", "2673", "3784", "4851"}}};
  if (shape.dimension < 3 || side < 1 || side > count(faces.at(shape.corners))) return 0;
  unsigned corners = 0;
  for (const char digit : faces.at(shape.corners)[side - 1]) corners |= 1U << (digit - '1');
  return corners;
}

}  // namespace vem
