#include "vem/element/basis.hpp"

#include <algorithm>
#include <numbers>

#include "vem/geometry/polygon.hpp"
#include "vem/geometry/principal_axes.hpp"

namespace vem {
namespace {

std::vector<Monomial> list_monomials(int dimension) {
  std::vector<Monomial> list;
  for (int degree = 0; degree <= highest_order; ++degree) {
    for (int z = 0; z <= (dimension > 2 ? degree : 0); ++z) {
      for (int y = 0; y <= (dimension > 1 ? degree - z : 0); ++y)
        list.push_back({{degree - y - z, y, z}, degree});
    }
  }
  for (Monomial& monomial : list) {
    for (int axis = 0; axis < dimension; ++axis) {
      std::array<int, 3> powers = monomial.powers;
      if (powers[axis]-- == 0) continue;
      const auto lower = std::find_if(list.begin(), list.end(),
                                      [&](const Monomial& other) { return other.powers == powers; });
      monomial.lowered[axis] = static_cast<int>(lower - list.begin());
      monomial.last_axis = axis;
    }
  }
  return list;
}

const std::array<std::vector<Monomial>, 3> monomial_lists{list_monomials(1), list_monomials(2),
                                                          list_monomials(3)};

std::array<Vec3, 3> spanning_axes(int dimension, std::span<const Vec3> points,
                                  std::span<const Index> vertices) {
  if (dimension == 3) return {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  const Vec3 normal = normalized(area_vector(points, vertices));
  return {perpendicular(normal), cross(normal, perpendicular(normal)), normal};
}

}  // namespace

std::span<const Monomial> monomials(int dimension, int order) {
  return std::span(monomial_lists[dimension - 1]).first(polynomial_count(dimension, order));
}

void Frame::evaluate(int order, std::span<const Vec3> points, Matrix& values) const {
  const auto list = monomials(dimension, order);
  values.reset(count(points), count(list));
  for (int i = 0; i < count(points); ++i) {
    const Vec3 at = coordinates(points[i]);
    const std::array<double, 3> factors{at.x, at.y, at.z};
    double* row = values[i];
    row[0] = 1;
    for (int axis = 0; axis < dimension && order > 0; ++axis) row[axis + 1] = factors[axis];
  }
  // A column at a time, so that no product waits for the last.
  for (int j = dimension + 1; j < count(list); ++j) {
    const int factor = list[j].last_axis + 1;
    const int lowered = list[j].lowered[list[j].last_axis];
    double* row = values[0];
    for (int i = 0; i < count(points); ++i, row += values.stride()) row[j] = row[lowered] * row[factor];
  }
}

void Frame::restrict_to(const Frame& part, int order, Matrix& result) const {
  const auto own = monomials(dimension, order);
  const auto theirs = monomials(part.dimension, order);
  const Vec3 constants = coordinates(part.origin);
  std::array<std::array<double, 3>, 3> slopes{};
  for (int a = 0; a < dimension; ++a) {
    for (int b = 0; b < part.dimension; ++b) slopes[a][b] = scales[a] * dot(axes[a], part.tangents[b]);
  }
  result.reset(count(theirs), count(own));
  result[0][0] = 1;
  for (int j = 1; j < count(own); ++j) {
    const int axis = own[j].last_axis;
    const int parent = own[j].lowered[axis];
    const double constant = constants[axis];
    for (int i = 0; i < count(theirs) && theirs[i].degree <= own[j].degree; ++i) {
      double sum = constant * result[i][parent];
      for (int b = 0; b < 3; ++b) {
        if (theirs[i].lowered[b] != none) sum += slopes[axis][b] * result[theirs[i].lowered[b]][parent];
      }
      result[i][j] = sum;
    }
  }
}

void monomial_gradients(const Frame& frame, int order, const Matrix& mass_factor, Matrix& result) {
  const auto list = monomials(frame.dimension, order);
  const int size = polynomial_count(frame.dimension, order - 1);
  result.reset(frame.dimension * size, count(list));
  for (int j = 1; j < count(list); ++j) {
    for (int axis = 0; axis < frame.dimension; ++axis) {
      const int lowered = list[j].lowered[axis];
      for (int i = 0; i <= lowered; ++i)
        result[axis * size + i][j] = list[j].powers[axis] * frame.scales[axis] * mass_factor[lowered][i];
    }
  }
}

Frame edge_frame(const Vec3& from, const Vec3& to) {
  const Vec3 half = 0.5 * (to - from);
  const double radius = norm(half);
  return {1, from + half, {half / radius}, {1 / radius}, {half}};
}

std::span<const Vec3> reference_corners(int dimension) {
  constexpr double half_root = std::numbers::sqrt3 / 2;
  static constexpr std::array triangle{Vec3{1, 0}, Vec3{-0.5, half_root}, Vec3{-0.5, -half_root}};
  static constexpr std::array tetrahedron{Vec3{1, 1, 1}, Vec3{1, -1, -1}, Vec3{-1, 1, -1}, Vec3{-1, -1, 1}};
  return dimension == 2 ? std::span<const Vec3>(triangle) : tetrahedron;
}

Frame simplex_frame(std::span<const Vec3> corners) {
  const int dimension = count(corners) - 1;
  const auto reference = reference_corners(dimension);
  // One over the sum of the squares of a coordinate at the reference corners.
  const double share = dimension == 2 ? 1 / 1.5 : 0.25;
  Frame frame{dimension};
  auto& tangents = frame.tangents;
  for (int i = 1; i <= dimension; ++i) {
    const Vec3 edge = corners[i] - corners[0];
    frame.origin += edge;
    for (int axis = 0; axis < dimension; ++axis) tangents[axis] += share * reference[i][axis] * edge;
  }
  frame.origin = corners[0] + frame.origin / (dimension + 1);
  const Vec3 third = dimension == 3 ? tangents[2] : cross(tangents[0], tangents[1]);
  const std::array normals{cross(tangents[1], third), cross(third, tangents[0]),
                           cross(tangents[0], tangents[1])};
  const double inverse_volume = 1 / dot(normals[2], third);
  for (int axis = 0; axis < dimension; ++axis) {
    frame.axes[axis] = inverse_volume * normals[axis];
    frame.scales[axis] = 1;
  }
  return frame;
}

Frame textbook_frame(int dimension, const Vec3& centroid, std::span<const Vec3> points,
                     std::span<const Index> vertices) {
  Frame frame{dimension, centroid, spanning_axes(dimension, points, vertices)};
  std::fill_n(frame.scales.begin(), dimension, 1 / diameter(points, vertices));
  for (int axis = 0; axis < dimension; ++axis) frame.tangents[axis] = frame.axes[axis] / frame.scales[axis];
  return frame;
}

Frame principal_frame(int dimension, const CellMoments& moments, std::span<const Vec3> points,
                      std::span<const Index> vertices) {
  Frame frame{dimension, moments.centroid, spanning_axes(dimension, points, vertices)};
  if (dimension == 3) {
    frame.axes = principal_axes(moments.covariance).directions;
  } else {
    const auto form = [&](const Vec3& a, const Vec3& b) {
      return a.x * dot(moments.covariance[0], b) + a.y * dot(moments.covariance[1], b) +
             a.z * dot(moments.covariance[2], b);
    };
    const Vec3 u = frame.axes[0];
    const Vec3 v = frame.axes[1];
    const double angle = std::atan2(2 * form(u, v), form(u, u) - form(v, v)) / 2;
    frame.axes[0] = std::cos(angle) * u + std::sin(angle) * v;
    frame.axes[1] = std::cos(angle) * v - std::sin(angle) * u;
  }
  for (int axis = 0; axis < dimension; ++axis) {
    double extent = 0;
    for (const Index vertex : vertices)
      extent = std::max(extent, std::abs(dot(points[vertex] - frame.origin, frame.axes[axis])));
    frame.scales[axis] = 1 / extent;
    frame.tangents[axis] = extent * frame.axes[axis];
  }
  return frame;
}

}  // namespace vem
