#include "vem/io/cells_from_faces.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>
#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

bool chain_edges(const Lists& edges, std::vector<Index>& loop) {
  std::multimap<Index, Index> partners;
  for (Index edge = 0; edge < edges.size(); ++edge) {
    partners.emplace(edges[edge].front(), edges[edge].back());
    partners.emplace(edges[edge].back(), edges[edge].front());
  }
  loop = {edges[0].front(), edges[0].back()};
  while (count(loop) <= edges.size() && loop.back() != loop.front()) {
    if (partners.count(loop.back()) != 2) return false;
    const auto first = partners.lower_bound(loop.back());
    loop.push_back(first->second == loop[loop.size() - 2] ? std::next(first)->second : first->second);
  }
  const bool is_closed = loop.back() == loop.front();
  loop.pop_back();
  return is_closed && count(loop) == edges.size();
}

/// The other end of an edge that leaves the base at this corner, or none.
Index rising_from(Index corner, std::span<const Index> base, const Lists& faces) {
  for (Index face = 0; face < faces.size(); ++face) {
    const auto loop = faces[face];
    const auto at = static_cast<std::size_t>(std::find(loop.begin(), loop.end(), corner) - loop.begin());
    if (at == loop.size()) continue;
    for (const Index other : {loop[(at + 1) % loop.size()], loop[(at + loop.size() - 1) % loop.size()]}) {
      if (std::find(base.begin(), base.end(), other) == base.end()) return other;
    }
  }
  return none;
}

/// Null unless the faces are just those of a tetrahedron, a pyramid, a wedge or a hexahedron.
const CellShape* recognise(const Lists& faces, std::array<Index, 8>& corners) {
  static const std::map<std::pair<Index, Index>, int> by_faces_and_corners{
      {{4, 12}, 4}, {{5, 16}, 5}, {{5, 18}, 6}, {{6, 24}, 8}};
  const auto found = by_faces_and_corners.find({faces.size(), count(faces.values)});
  if (found == by_faces_and_corners.end()) return nullptr;
  const CellShape* shape = find_shape(3, found->second);
  const int base_size = shape->corners == 4 || shape->corners == 6 ? 3 : 4;
  Index base = 0;
  while (base < faces.size() && count(faces[base]) != base_size) ++base;
  if (base == faces.size()) return nullptr;
  std::copy_n(faces[base].begin(), base_size, corners.begin());
  for (int corner = base_size; corner < shape->corners; ++corner)
    corners[corner] = rising_from(corners[corner - base_size], faces[base], faces);
  unsigned matched = 0;
  for (Index face = 0; face < faces.size(); ++face) {
    unsigned bits = 0;
    for (const Index point : faces[face])
      bits |= 1U << (std::find(corners.begin(), corners.begin() + shape->corners, point) - corners.begin());
    for (int side = 0; side < count(shape->sides); ++side)
      matched |= shape->sides[side].corners == bits ? 1U << side : 0;
  }
  return std::popcount(matched) == faces.size() ? shape : nullptr;
}

/// Files agree on the sides of a face, but not on which is the outer one.
void turn_outwards(std::span<const Vec3> points, Lists& faces) {
  double volume = 0;
  for (Index face = 0; face < faces.size(); ++face)
    volume += dot(area_vector(points, faces[face]), points[faces[face][0]] - points[faces[0][0]]);
  for (Index face = 0; volume < 0 && face < faces.size(); ++face)
    std::reverse(faces[face].begin(), faces[face].end());
}

}  // namespace

Index add_cell_of_faces(Lists& faces, int dimension, MeshBuilder& builder) {
  if (dimension == 2) {
    std::vector<Index> loop;
    return chain_edges(faces, loop) ? builder.add_polygon(loop) : none;
  }
  std::array<Index, 8> corners{};
  if (const CellShape* shape = recognise(faces, corners)) return builder.add_cell(*shape, corners);
  turn_outwards(builder.points(), faces);
  return builder.add_polyhedron(faces);
}

}  // namespace vem
