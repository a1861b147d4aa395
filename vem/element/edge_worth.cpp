#include "vem/element/edge_worth.hpp"

#include <array>
#include <cmath>
#include "vem/geometry/box.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// A cell with no more vertices than this has no facets to speak of.
constexpr Index few_vertices = 12;
// An edge of this share of its cell's width is long. Each factor of e below that is worth so many more
// orders.
constexpr double long_share = 0.8;
constexpr double worth_of_shortness = 2.5;

/// Coordinates in which a cell is about 1 wide in each direction.
struct Stretch {
  Stretch(const Mesh& mesh, Index cell) {
    const auto [directions, variances] = principal_axes(cell_moments(mesh, cell).covariance);
    for (int axis = 0; axis < mesh.dimension; ++axis)
      rows[axis] = directions[axis] / std::sqrt(12 * std::max(variances[axis], 1e-16 * variances[0]));
  }
  [[nodiscard]] double length(const Vec3& ray) const {
    return norm({dot(rows[0], ray), dot(rows[1], ray), dot(rows[2], ray)});
  }

  std::array<Vec3, 3> rows;
};

/// A face or a cell has the highest order of its edges, so the longest of a large one count as long.
void promote_longest(std::span<EdgeWorth::Item> items) {
  double least = HUGE_VAL;
  for (const auto& item : items) least = std::min(least, item.worth);
  for (auto& item : items) item.worth = item.worth <= least + 1e-4 ? 1 : item.worth;
}

}  // namespace

std::span<const EdgeWorth::Item> EdgeWorth::of_cell(Index cell) {
  items_.clear();
  for (const Index face : mesh_.cell_faces[cell]) {
    for (const Index edge : edges_.face_edges[face]) items_.push_back({edge, 1});
  }
  if (count(mesh_.cell_vertices[cell]) <= few_vertices) return items_;
  const Stretch stretch(mesh_, cell);
  for (auto& [edge, worth] : items_) {
    const double length =
        stretch.length(mesh_.points[edges_.ends[edge][1]] - mesh_.points[edges_.ends[edge][0]]);
    worth = 1 + worth_of_shortness * std::log(std::max(1.0, long_share / length));
  }
  std::span<Item> rest = items_;
  for (const Index face : mesh_.cell_faces[cell]) {
    const auto loop = mesh_.face_vertices[face];
    const std::span<Item> own = rest.first(edges_.face_edges[face].size());
    rest = rest.subspan(own.size());
    if (loop.size() <= 4) continue;
    const Vec3 middle = face_centroid(mesh_, face);
    const auto is_far = [&](Index vertex) {
      return 2 * stretch.length(mesh_.points[vertex] - middle) > long_share;
    };
    if (std::any_of(loop.begin(), loop.end(), is_far)) promote_longest(own);
  }
  promote_longest(items_);
  return items_;
}

double working_order(const Mesh& mesh, const Edges& edges, std::span<const EdgeWorth::Item> items,
                     std::span<const std::uint8_t> orders) {
  const std::vector<Vec3>& points = mesh.points;
  double sum = 0;
  double total = 0;
  for (const auto& [edge, worth] : items) {
    const double weight =
        worth > 1 ? 0 : squared_norm(points[edges.ends[edge][1]] - points[edges.ends[edge][0]]);
    sum += weight * orders[edge];
    total += weight;
  }
  // Rounding must not decide whether a whole number has been reached.
  return sum / total + 1e-9;
}

}  // namespace vem
