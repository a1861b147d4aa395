#include "vem/radiation/patches.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>
#include "vem/base/disjoint_sets.hpp"
#include "vem/geometry/box.hpp"

namespace vem {
namespace {

/// One of the six sides of a cube, which is turned so that no usual wall lies between two.
int facing_of(const Vec3& normal) {
  const std::array shares{dot(normal, {0.991, 0.112, 0.073}), dot(normal, {-0.119, 0.988, 0.098}),
                          dot(normal, {-0.061, -0.106, 0.992})};
  const auto largest = std::max_element(shares.begin(), shares.end(),
                                        [](double a, double b) { return std::abs(a) < std::abs(b); });
  return 2 * static_cast<int>(largest - shares.begin()) + (*largest > 0 ? 1 : 0);
}

Lists find_sheets(const Scene& scene) {
  std::vector<std::tuple<Index, int, double, double, double, Index>> corners;
  for (Index shard = 0; shard < count(scene.shards); ++shard) {
    const Shard& own = scene.shards[shard];
    for (const Vec3& corner : std::span(own.corners).first(own.row == none ? 0 : scene.dimension()))
      corners.emplace_back(own.row, facing_of(own.normal), corner.x, corner.y, corner.z, shard);
  }
  std::sort(corners.begin(), corners.end());
  DisjointSets sets(count(scene.shards));
  for (std::size_t i = 1; i < corners.size(); ++i) {
    auto before = corners[i - 1];
    const Index shard = std::exchange(std::get<5>(before), std::get<5>(corners[i]));
    if (before == corners[i]) sets.join(shard, std::get<5>(before));
  }
  std::vector<Index> roots;
  for (Index shard = 0; shard < count(scene.shards); ++shard)
    roots.push_back(scene.shards[shard].row == none ? none : sets.root(shard));
  return group_by(roots, count(roots));
}

/// Halves a sheet until its parts are small both in area and in the number of their shards. So a finely
/// meshed detail keeps its share of the patches.
void divide_sheet(const Scene& scene, std::span<const double> weights, std::span<Index> shards,
                  Lists& patches) {
  double weight = 0;
  Box box;
  for (const Index shard : shards) {
    weight += weights[shard];
    box.add(scene.shards[shard].centre(scene.dimension()));
  }
  if (weight <= 1 || shards.size() == 1) return patches.push_back(shards);
  const Vec3 extent = box.high - box.low;
  const int axis = extent.x >= std::max(extent.y, extent.z) ? 0 : extent.y >= extent.z ? 1 : 2;
  std::stable_sort(shards.begin(), shards.end(), [&](Index a, Index b) {
    return scene.shards[a].centre(scene.dimension())[axis] < scene.shards[b].centre(scene.dimension())[axis];
  });
  divide_sheet(scene, weights, shards.first(shards.size() / 2), patches);
  divide_sheet(scene, weights, shards.subspan(shards.size() / 2), patches);
}

}  // namespace

Lists group_into_patches(const Scene& scene, Index most) {
  Lists sheets = find_sheets(scene);
  double area = 0;
  for (const Index shard : sheets.values) area += scene.shards[shard].area;
  // Halving leaves patches at about 0.7 of the limit.
  constexpr double filling = 0.7;
  std::vector<double> weights;
  for (const Shard& shard : scene.shards)
    weights.push_back(filling * most * (shard.area / area + 1.0 / count(sheets.values)) / 2);
  Lists patches;
  for (Index sheet = 0; sheet < sheets.size(); ++sheet) {
    if (!sheets[sheet].empty()) divide_sheet(scene, weights, sheets[sheet], patches);
  }
  return patches;
}

}  // namespace vem
