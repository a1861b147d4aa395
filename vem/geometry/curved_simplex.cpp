#include "vem/geometry/curved_simplex.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace vem {
namespace {

using Barycentric = std::array<double, 4>;

double power_product(const Barycentric& at, const Steps& powers) {
  double product = 1;
  for (int corner = 0; corner < 4; ++corner) {
    for (int i = 0; i < powers[corner]; ++i) product *= at[corner];
  }
  return product;
}

/// The two corners of a quadratic term, which nearly all are. None for another.
std::array<int, 2> ends_of_arc(const Steps& powers) {
  if (powers[0] + powers[1] + powers[2] + powers[3] != 2) return {none, none};
  return {(1 - powers[0]) * (2 - powers[1]), 1 + (powers[2] | powers[3]) + powers[3]};
}

Barycentric barycentric(const Vec3& shares) {
  return {1 - shares.x - shares.y - shares.z, shares.x, shares.y, shares.z};
}

Vec3 shares_at(const Steps& steps, int degree) {
  return Vec3{1.0 * steps[1], 1.0 * steps[2], 1.0 * steps[3]} / degree;
}

/// Turns values at the nodes of a segment's or a triangle's lattice into the vectors of terms.
const Eigen::MatrixXd& fitting_matrix(int dimension, int degree) {
  static const auto table = [] {
    std::array<std::array<Eigen::MatrixXd, highest_curve_degree + 1>, 3> inverses;
    for (int d = 1; d <= 2; ++d) {
      for (int k = 1; k <= highest_curve_degree; ++k) {
        const auto nodes = lattice(d, k);
        Eigen::MatrixXd values(nodes.size(), nodes.size());
        for (Index i = 0; i < count(nodes); ++i) {
          for (Index j = 0; j < count(nodes); ++j)
            values(i, j) = power_product(barycentric(shares_at(nodes[i], k)), nodes[j]);
        }
        inverses[d][k] = values.inverse();
      }
    }
    return inverses;
  }();
  return table[dimension][degree];
}

}  // namespace

std::span<const Steps> lattice(int dimension, int degree) {
  static const auto table = [] {
    std::array<std::array<std::vector<Steps>, highest_curve_degree + 1>, 4> lists;
    for (int d = 1; d <= 3; ++d) {
      for (int k = 1; k <= highest_curve_degree; ++k) {
        for (int c = 0; c <= (d > 2 ? k : 0); ++c) {
          for (int b = 0; b <= (d > 1 ? k - c : 0); ++b) {
            for (int a = 0; a <= k - b - c; ++a) lists[d][k].push_back({k - a - b - c, a, b, c});
          }
        }
      }
    }
    return lists;
  }();
  return table[dimension][degree];
}

CurvedSimplex CurvedSimplex::through(std::span<const Vec3> corners, int degree,
                                     std::span<const Vec3> offsets) {
  CurvedSimplex result{count(corners) - 1};
  std::copy(corners.begin(), corners.end(), result.corners.begin());
  const auto nodes = lattice(result.dimension, degree);
  std::vector<Vec3> rests(offsets.begin(), offsets.end());
  for (Index tip = 0; tip < count(nodes); ++tip) {
    const auto corner = std::find(nodes[tip].begin(), nodes[tip].end(), degree) - nodes[tip].begin();
    for (Index i = 0; i < count(nodes) && corner < 4; ++i)
      rests[i] -= 1.0 * nodes[i][corner] / degree * offsets[tip];
  }
  const Eigen::MatrixXd& fit = fitting_matrix(result.dimension, degree);
  for (Index j = 0; j < count(nodes); ++j) {
    Vec3 vector;
    for (Index i = 0; i < count(nodes); ++i) vector += fit(j, i) * rests[i];
    if (*std::max_element(nodes[j].begin(), nodes[j].end()) < degree)
      result.terms.push_back({nodes[j], vector});
  }
  return result;
}

Vec3 CurvedSimplex::flat_point(const Vec3& shares) const {
  Vec3 ray;
  for (int axis = 0; axis < dimension; ++axis) ray += shares[axis] * (corners[axis + 1] - corners[0]);
  return corners[0] + ray;
}

CurvedSimplex::Jet CurvedSimplex::jet(const Vec3& shares) const {
  const Barycentric at = barycentric(shares);
  Vec3 moved_by;
  std::array<Vec3, 4> slopes;
  for (const auto& [powers, vector] : terms) {
    if (const auto [a, b] = ends_of_arc(powers); a != none) {
      moved_by += at[a] * at[b] * vector;
      slopes[a] += at[b] * vector;
      slopes[b] += at[a] * vector;
      continue;
    }
    moved_by += power_product(at, powers) * vector;
    for (int corner = 0; corner <= dimension; ++corner) {
      if (powers[corner] == 0) continue;
      Steps lowered = powers;
      --lowered[corner];
      slopes[corner] += powers[corner] * power_product(at, lowered) * vector;
    }
  }
  Jet result{flat_point(shares) + moved_by};
  for (int axis = 0; axis < dimension; ++axis)
    result.tangents[axis] = corners[axis + 1] - corners[0] + slopes[axis + 1] - slopes[0];
  return result;
}

Vec3 CurvedSimplex::shares_of(const Vec3& flat) const {
  const Vec3 ray = flat - corners[0];
  const Vec3 a = corners[1] - corners[0];
  if (dimension == 1) return {dot(ray, a) / dot(a, a)};
  const Vec3 b = corners[2] - corners[0];
  const Vec3 c = dimension == 3 ? corners[3] - corners[0] : cross(a, b);
  return Vec3{dot(ray, cross(b, c)), dot(ray, cross(c, a)), dimension == 3 ? dot(ray, cross(a, b)) : 0} /
         dot(cross(a, b), c);
}

Vec3 CurvedSimplex::offset(const Vec3& flat) const {
  const Barycentric at = barycentric(shares_of(flat));
  Vec3 sum;
  for (const auto& [powers, vector] : terms) {
    const auto [a, b] = ends_of_arc(powers);
    sum += (a == none ? power_product(at, powers) : at[a] * at[b]) * vector;
  }
  return sum;
}

Vec3 CurvedSimplex::stretched_normal(const Jet& jet, const Vec3& flat_normal) const {
  const Vec3 a = corners[1] - corners[0];
  if (dimension == 1) return cross(jet.tangents[0], cross(flat_normal, a)) / dot(a, a);
  return cross(jet.tangents[0], jet.tangents[1]) / dot(cross(a, corners[2] - corners[0]), flat_normal);
}

double CurvedSimplex::stretch(const Jet& jet) const {
  const auto& [first, second, third] = jet.tangents;
  const Vec3 a = corners[1] - corners[0];
  const Vec3 flat = dimension == 1 ? a : cross(a, corners[2] - corners[0]);
  const Vec3 curved = dimension == 1 ? first : cross(first, second);
  if (dimension == 3) return dot(curved, third) / dot(flat, corners[3] - corners[0]);
  return std::copysign(std::sqrt(squared_norm(curved) / squared_norm(flat)), dot(curved, flat));
}

double CurvedSimplex::bulge() const {
  double sum = 0;
  for (const auto& [powers, vector] : terms) {
    const int degree = powers[0] + powers[1] + powers[2] + powers[3];
    sum += power_product(barycentric(shares_at(powers, degree)), powers) * norm(vector);
  }
  return sum;
}

Simplex CurvedSimplex::flat() const {
  const Vec3 a = corners[1] - corners[0];
  const Vec3 across = dimension == 1 ? a : cross(a, corners[2] - corners[0]) / 2;
  return {corners, dimension == 3 ? std::abs(dot(across, corners[3] - corners[0])) / 3 : norm(across)};
}

CurvedSimplex CurvedSimplex::part(std::span<const Vec3> flat_corners, int degree) const {
  std::vector<Vec3> tips;
  for (const Vec3& corner : flat_corners) tips.push_back(moved(corner));
  std::vector<Vec3> offsets;
  for (const Steps& steps : lattice(count(tips) - 1, degree)) {
    Vec3 ray;
    for (int i = 1; i < count(tips); ++i)
      ray += 1.0 * steps[i] / degree * (flat_corners[i] - flat_corners[0]);
    offsets.push_back(offset(flat_corners[0] + ray));
  }
  return through(tips, degree, offsets);
}

void CurvedSimplex::take_terms(const CurvedSimplex& side, const Steps& places) {
  for (const Term& term : side.terms) {
    Steps powers{};
    for (int corner = 0; corner <= side.dimension; ++corner) powers[places[corner]] = term.powers[corner];
    if (std::none_of(terms.begin(), terms.end(), [&](const Term& own) { return own.powers == powers; }))
      terms.push_back({powers, term.vector});
  }
}

}  // namespace vem
