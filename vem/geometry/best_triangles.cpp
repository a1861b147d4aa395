#include "vem/geometry/best_triangles.hpp"

#include "vem/geometry/polygon.hpp"

namespace vem {
namespace {

// Half of a square costs 4, and so does half of any rectangle.
constexpr double contested_price = 10;
constexpr double inverted_price = 1e6;

template <class T>
using ChordTable = std::array<std::array<T, Diagonals::most_corners>, Diagonals::most_corners>;

/// Returns whether it uses a contested diagonal.
bool append_triangles(std::span<const Index> loop, const Diagonals& diagonals, const ChordTable<int>& apexes,
                      int from, int to, std::vector<Triangle>& triangles) {
  if (to - from < 2) return false;
  const int apex = apexes[from][to];
  triangles.push_back({loop[from], loop[apex], loop[to]});
  const bool before = append_triangles(loop, diagonals, apexes, from, apex, triangles);
  const bool after = append_triangles(loop, diagonals, apexes, apex, to, triangles);
  return before || after || (to - from + 1 < count(loop) && (diagonals.contested[from] >> to & 1) != 0);
}

}  // namespace

bool best_triangles(std::span<const Vec3> points, std::span<const Index> loop, const Diagonals& diagonals,
                    std::vector<Triangle>& triangles) {
  const int size = count(loop);
  const Vec3 normal = area_vector(points, loop);
  const double width = diameter(points, loop);
  const auto price = [&](int i, int j, int k) {
    const Vec3 a = points[loop[j]] - points[loop[i]];
    const Vec3 b = points[loop[k]] - points[loop[i]];
    const Vec3 area = cross(a, b);
    // A triangle that stands up from the polygon counts as smaller than its shadow.
    const double shadow = dot(area, normal) / squared_norm(normal);
    const double share = shadow * shadow * shadow * squared_norm(normal) / squared_norm(area);
    const double squares = (squared_norm(a) + squared_norm(b) + squared_norm(b - a)) / (width * width);
    return share * inverted_price > squares ? squares / share : inverted_price;
  };
  // The cheapest way to cut the part from one corner to a later one, and the third corner on that side.
  ChordTable<double> costs;
  ChordTable<int> apexes;
  for (int from = size - 2; from >= 0; --from) {
    costs[from][from + 1] = 0;
    for (int to = from + 2; to < size; ++to) {
      double& least = costs[from][to] = HUGE_VAL;
      apexes[from][to] = from + 1;
      for (int apex = from + 1; apex < to; ++apex) {
        const double cost = costs[from][apex] + costs[apex][to] + price(from, apex, to);
        if (!(cost < least)) continue;
        least = cost;
        apexes[from][to] = apex;
      }
      if (to - from == size - 1) continue;
      if ((diagonals.contested[from] >> to & 1) != 0) least += contested_price;
      if ((diagonals.taken[from] >> to & 1) != 0) least += diagonals.taken_price;
    }
  }
  return append_triangles(loop, diagonals, apexes, 0, size - 1, triangles);
}

}  // namespace vem
