#include "vem/mesh/cell_parts.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>
#include "vem/geometry/box.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

/// The point's least barycentric coordinate.
double depth_in(const Simplex& simplex, int dimension, const Vec3& point) {
  const auto vector_of = [](const std::array<Vec3, 4>& x) { return cross(x[1] - x[0], x[2] - x[0]); };
  const auto measure_of = [&](const std::array<Vec3, 4>& x) {
    return dot(vector_of(x), dimension == 2 ? vector_of(simplex.corners) : x[3] - x[0]);
  };
  double least = HUGE_VAL;
  for (int corner = 0; corner <= dimension; ++corner) {
    std::array<Vec3, 4> moved = simplex.corners;
    moved[corner] = point;
    least = std::min(least, measure_of(moved) / measure_of(simplex.corners));
  }
  return least;
}

}  // namespace

Index CellParts::part_at(Index cell, const Vec3& point) const {
  std::vector<Index> near;
  for (const Index part : parts[cell]) {
    const Box box = bounds(mesh->points, mesh->cell_vertices[part]);
    if (box.grown(1e-6 * box.diagonal()).meets({point, point})) near.push_back(part);
  }
  if (near.empty()) near.assign(parts[cell].begin(), parts[cell].end());
  if (near.size() == 1) return near[0];
  std::pair best{-HUGE_VAL, near[0]};
  std::vector<Simplex> tiles;
  for (const Index part : near) {
    tile_cell(*mesh, part, tiles);
    for (const Simplex& tile : tiles) best = std::max(best, {depth_in(tile, mesh->dimension, point), part});
  }
  return best.second;
}

}  // namespace vem
