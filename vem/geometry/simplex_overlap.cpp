#include "vem/geometry/simplex_overlap.hpp"

#include <algorithm>
#include <array>

#include "vem/base/range.hpp"

namespace vem {

// Convex bodies are apart just if the normal of a face, or of a pair of edges, separates them.
bool simplices_overlap(const Simplex& a, const Simplex& b, int dimension, double margin) {
  const auto shadow = [&](const Simplex& simplex, const Vec3& axis) {
    Range range;
    for (int i = 0; i <= dimension; ++i) range.add(dot(simplex.corners[i] - a.corners[0], axis));
    return range;
  };
  const auto separates = [&](const Vec3& axis) {
    const Range first = shadow(a, axis);
    const Range second = shadow(b, axis);
    return std::min(first.high - second.low, second.high - first.low) < margin * norm(axis);
  };
  const auto edge = [](const Simplex& simplex, int from, int to) {
    return simplex.corners[to] - simplex.corners[from];
  };
  if (dimension == 2) {
    const Vec3 normal = normalized(cross(edge(a, 0, 1), edge(a, 0, 2)));
    const Range heights = shadow(b, normal);
    if (std::max(-heights.low, heights.high) > margin) return false;
    for (int i = 0; i < 3; ++i) {
      if (separates(cross(normal, edge(a, i, (i + 1) % 3))) ||
          separates(cross(normal, edge(b, i, (i + 1) % 3))))
        return false;
    }
    return true;
  }
  for (const Simplex* own : {&a, &b}) {
    for (int i = 0; i < 4; ++i) {
      if (separates(cross(edge(*own, i, (i + 1) % 4), edge(*own, i, (i + 2) % 4)))) return false;
    }
  }
  constexpr std::array<std::array<int, 2>, 6> edges{{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};
  for (const auto& [p, q] : edges) {
    for (const auto& [r, s] : edges) {
      if (separates(cross(edge(a, p, q), edge(b, r, s)))) return false;
    }
  }
  return true;
}

}  // namespace vem
