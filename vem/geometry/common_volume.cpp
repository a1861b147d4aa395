#include "vem/geometry/common_volume.hpp"

#include <array>
#include <numbers>

namespace vem {
namespace {

constexpr int lanes = 4;
using Lane = double __attribute__((vector_size(sizeof(double) * lanes), aligned(sizeof(double)), may_alias));

/// The planes by coordinate, and repeated, so that counting on from any needs no remainder.
struct Planes {
  using Row = std::array<double, 2 * most_common_sides + lanes>;
  int size;
  Row x, y, z, offset;
};

const Lane& at(const Planes::Row& row, int first) { return *reinterpret_cast<const Lane*>(&row[first]); }

// Lasserre's formula, taken down to the edges: the line where two planes meet is clipped by all the others,
// and what is left of it spans a tetrahedron with the origin and its foot on either plane.
double sum_over_edges(const Planes& p) {
  const Lane zero{};
  const Lane far = zero + HUGE_VAL;
  Lane sum{};
  for (int shift = 1; 2 * shift <= p.size; ++shift) {
    const int pairs = 2 * shift == p.size ? shift : p.size;
    for (int i = 0; i < pairs; i += lanes) {
      const int j = i + shift;
      const Lane dx = at(p.y, i) * at(p.z, j) - at(p.z, i) * at(p.y, j);
      const Lane dy = at(p.z, i) * at(p.x, j) - at(p.x, i) * at(p.z, j);
      const Lane dz = at(p.x, i) * at(p.y, j) - at(p.y, i) * at(p.x, j);
      const Lane squared_sine = dx * dx + dy * dy + dz * dz;
      const Lane first = at(p.offset, i) / squared_sine;
      const Lane second = at(p.offset, j) / squared_sine;
      const Lane wx = first * at(p.x, j) - second * at(p.x, i);
      const Lane wy = first * at(p.y, j) - second * at(p.y, i);
      const Lane wz = first * at(p.z, j) - second * at(p.z, i);
      const Lane x = wy * dz - wz * dy;
      const Lane y = wz * dx - wx * dz;
      const Lane z = wx * dy - wy * dx;
      Lane low = -far;
      Lane high = far;
      for (int step = 1; step + 1 < p.size; ++step) {
        const int k = i + step + (step < shift ? 0 : 1);
        // Adding zero makes the two zeros one.
        const Lane slope = zero + at(p.x, k) * dx + at(p.y, k) * dy + at(p.z, k) * dz;
        const Lane end = (at(p.offset, k) - at(p.x, k) * x - at(p.y, k) * y - at(p.z, k) * z) / slope;
        const Lane upper = slope < 0 ? far : end;
        const Lane lower = slope < 0 ? end : -far;
        high = upper < high ? upper : high;
        low = lower > low ? lower : low;
      }
      const Lane cosine = at(p.x, i) * at(p.x, j) + at(p.y, i) * at(p.y, j) + at(p.z, i) * at(p.z, j);
      const Lane& a = at(p.offset, i);
      const Lane& b = at(p.offset, j);
      constexpr double parallel = 1e-26;
      const auto counts = (Lane{0, 1, 2, 3} < zero + (pairs - i)) & (squared_sine > parallel) & (high > low);
      sum += counts ? (high - low) * (2 * a * b - cosine * (a * a + b * b)) : zero;
    }
  }
  return (sum[0] + sum[1] + sum[2] + sum[3]) / 6;
}

#ifdef __x86_64__
[[gnu::target("avx2,fma"), gnu::flatten]] double sum_with_avx2(const Planes& planes) {
  return sum_over_edges(planes);
}
#endif

}  // namespace

double common_volume(std::span<const HalfSpace> sides, double size) {
  // Each plane moves in by another amount, far above rounding, so that no two coincide and no three share a
  // line.
  static const auto nudges = [] {
    std::array<double, most_common_sides> amounts{};
    for (int i = 0; i < most_common_sides; ++i)
      amounts[i] = 2e-9 * std::fmod(std::sqrt(i + std::numbers::pi) * 1000, 1);
    return amounts;
  }();
  Planes planes;
  planes.size = static_cast<int>(sides.size());
  for (int i = 0, side = 0; i < 2 * planes.size + lanes; ++i, side = side + 1 == planes.size ? 0 : side + 1) {
    planes.x[i] = sides[side].normal.x;
    planes.y[i] = sides[side].normal.y;
    planes.z[i] = sides[side].normal.z;
    planes.offset[i] = sides[side].offset - size * nudges[side];
  }
#ifdef __x86_64__
  static const bool has_avx2 = __builtin_cpu_supports("avx2") != 0 && __builtin_cpu_supports("fma") != 0;
  if (has_avx2) return sum_with_avx2(planes);
#endif
  return sum_over_edges(planes);
}

}  // namespace vem
