#include "vem/geometry/spatial_order.hpp"

#include <array>

#include <algorithm>
#include "vem/base/threads.hpp"
#include "vem/geometry/box.hpp"

namespace vem {
namespace {

constexpr int bits_per_axis = 16;
constexpr int bits_per_pass = 12;

/// Puts two zero bits after each bit.
std::uint64_t spread(std::uint64_t bits) {
  bits = (bits | bits << 16) & 0x0000ff0000ff;
  bits = (bits | bits << 8) & 0x00f00f00f00f;
  bits = (bits | bits << 4) & 0x0c30c30c30c3;
  return (bits | bits << 2) & 0x249249249249;
}

}  // namespace

std::vector<Index> spatial_order(std::span<const Vec3> points) {
  Box box;
  for (const Vec3& point : points) box.add(point);
  const Vec3 sides = box.high - box.low;
  const double longest = std::max({sides.x, sides.y, sides.z});
  const double scale = longest > 0 ? ((1 << bits_per_axis) - 1) / longest : 0;

  std::vector<std::pair<std::uint64_t, Index>> items(points.size());
  for (Index i = 0; i < count(points); ++i) {
    const Vec3 cell = scale * (points[i] - box.low);
    const auto bits = [](double coordinate) { return spread(static_cast<std::uint64_t>(coordinate)); };
    items[i] = {bits(cell.x) | bits(cell.y) << 1 | bits(cell.z) << 2, i};
  }
  auto sorted = items;
  for (int shift = 0; shift < 3 * bits_per_axis; shift += bits_per_pass) {
    const auto digit = [&](const auto& item) { return (item.first >> shift) & ((1 << bits_per_pass) - 1); };
    std::array<Index, (1 << bits_per_pass) + 1> next{};
    for (const auto& item : items) ++next[digit(item) + 1];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (const auto& item : items) sorted[next[digit(item)]++] = item;
    items.swap(sorted);
  }
  std::vector<Index> order(points.size());
  std::transform(items.begin(), items.end(), order.begin(), [](const auto& item) { return item.second; });
  return order;
}

std::vector<Index> order_in_blocks(std::span<const Vec3> points, int depth) {
  struct Item {
    Vec3 point;
    Index number;
  };
  std::vector<Item> items;
  items.reserve(points.size());
  for (const Vec3& point : points) items.push_back({point, count(items)});
  const auto start = [&](Index block, int level) {
    return items.begin() + start_of_block(block, count(items), level);
  };
  for (int level = 0; level < depth; ++level) {
    parallel_for(Index{1} << level, 1, [&](Index block, int /*thread*/) {
      Box box;
      std::for_each(start(block, level), start(block + 1, level),
                    [&](const Item& item) { box.add(item.point); });
      const Vec3 sides = box.high - box.low;
      const double Vec3::*axis = sides.x >= std::max(sides.y, sides.z) ? &Vec3::x
                                 : sides.y >= sides.z                  ? &Vec3::y
                                                                       : &Vec3::z;
      std::nth_element(start(block, level), start(2 * block + 1, level + 1), start(block + 1, level),
                       [axis](const Item& a, const Item& b) { return a.point.*axis < b.point.*axis; });
    });
  }
  std::vector<Index> order(points.size());
  parallel_for(Index{1} << depth, 1, [&](Index block, int /*thread*/) {
    const std::span own(start(block, depth), start(block + 1, depth));
    std::vector<Vec3> places;
    for (const Item& item : own) places.push_back(item.point);
    Index place = start_of_block(block, count(items), depth);
    for (const Index item : spatial_order(places)) order[place++] = own[item].number;
  });
  return order;
}

}  // namespace vem
