#include "vem/element/polynomial.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "vem/mesh/interior.hpp"

namespace vem {
namespace {

using Powers = std::array<double, polynomial_count(3, highest_order)>;

/// The value and the first two derivatives at a place, in the frame's coordinates.
struct Jet {
  Jet(const Polynomial& polynomial, const Vec3& place, double sign) {
    const auto list = monomials(polynomial.frame.dimension, polynomial.order);
    Powers powers{1};
    for (int j = 1; j < count(list); ++j)
      powers[j] = powers[list[j].lowered[list[j].last_axis]] * place[list[j].last_axis];
    // The constant would only cost digits.
    for (int j = 1; j < count(list); ++j) {
      const double coefficient = sign * polynomial.coefficients[j];
      value += coefficient * powers[j];
      for (int a = 0; a < 3; ++a) {
        const int once = list[j].lowered[a];
        if (once == none) continue;
        slope[a] += coefficient * list[j].powers[a] * powers[once];
        for (int b = 0; b < 3; ++b) {
          if (const int twice = list[once].lowered[b]; twice != none)
            bend[a][b] += coefficient * list[j].powers[a] * list[once].powers[b] * powers[twice];
        }
      }
    }
  }

  /// Newton's step uphill, with the damping added to the curvature. Nothing unless that curves downwards.
  [[nodiscard]] std::optional<Vec3> step(double damping) const {
    std::array rows{Vec3{damping} - bend[0], Vec3{0, damping} - bend[1], Vec3{0, 0, damping} - bend[2]};
    Vec3 right = slope;
    for (int a = 0; a < 3; ++a) {
      if (!(rows[a][a] > 0)) return {};
      for (int b = 0; b < 3; ++b) {
        const double factor = b == a ? 0 : rows[b][a] / rows[a][a];
        right[b] -= factor * right[a];
        rows[b] -= factor * rows[a];
      }
    }
    return Vec3{right.x / rows[0].x, right.y / rows[1].y, right.z / rows[2].z};
  }

  double value = 0;
  Vec3 slope;
  std::array<Vec3, 3> bend;
};

}  // namespace

Polynomial::Polynomial(const Element& element, std::span<const double> u)
    : frame(element.frame), order(element.order), coefficients(element.monomial_count(), 0) {
  for (int i = 0; i < count(coefficients); ++i) {
    for (int j = 0; j < count(element.dofs); ++j)
      coefficients[i] += element.projections->l2[i][j] * u[element.dofs[j]];
  }
}

double Polynomial::operator()(const Vec3& point) const {
  const auto list = monomials(frame.dimension, order);
  const Vec3 place = frame.coordinates(point);
  Powers powers{1};
  for (int j = 1; j < count(list); ++j)
    powers[j] = powers[list[j].lowered[list[j].last_axis]] * place[list[j].last_axis];
  return std::inner_product(coefficients.begin(), coefficients.end(), powers.begin(), 0.0);
}

std::optional<Vec3> Polynomial::climb(const Vec3& start, double sign) const {
  double scale = 0;
  for (const double coefficient : std::span(coefficients).subspan(1)) scale += std::abs(coefficient);
  Vec3 place = frame.coordinates(start);
  Jet here(*this, place, sign);
  constexpr int most_steps = 60;
  // Every element lies within this distance of its frame's origin.
  constexpr double reach = 2;
  double damping = 0.3 * scale;
  for (int i = 0; i < most_steps && norm(here.slope) > 1e-7 * scale; ++i) {
    const std::optional<Vec3> step = here.step(damping);
    const Jet there(*this, place + step.value_or(Vec3{}), sign);
    if (!(there.value > here.value)) {
      damping *= 8;
      continue;
    }
    place += step.value_or(Vec3{});
    if (norm(place) > reach) return {};
    here = there;
    damping /= 4;
  }
  if (norm(here.slope) > 1e-4 * scale) return {};
  Vec3 top = frame.origin;
  for (int a = 0; a < frame.dimension; ++a) top += place[a] * frame.tangents[a];
  return top;
}

}  // namespace vem
