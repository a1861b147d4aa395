#include "vem/geometry/principal_axes.hpp"

#include <Eigen/Eigenvalues>

namespace vem {

PrincipalAxes principal_axes(const std::array<Vec3, 3>& rows) {
  Eigen::Matrix3d matrix;
  for (int i = 0; i < 3; ++i) matrix.row(i) << rows[i].x, rows[i].y, rows[i].z;
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(matrix);
  PrincipalAxes axes{};
  for (int i = 0; i < 3; ++i) {
    const auto direction = solver.eigenvectors().col(2 - i);
    axes.directions[i] = {direction.x(), direction.y(), direction.z()};
    axes.values[i] = solver.eigenvalues()[2 - i];
  }
  return axes;
}

void LinearFit::reset(std::span<const Vec3> points, std::span<const Index> vertices) {
  // A direction with less than this share of the spread is one that the vertices do not span.
  constexpr double least_spread = 1e-12;
  Vec3 offset;
  for (const Index vertex : vertices) offset += points[vertex] - points[vertices[0]];
  centre_ = points[vertices[0]] + offset / count(vertices);
  std::array<Vec3, 3> spread;
  for (const Index vertex : vertices) {
    const Vec3 ray = points[vertex] - centre_;
    for (int i = 0; i < 3; ++i) spread[i] += ray[i] * ray;
  }
  const auto [directions, values] = principal_axes(spread);
  slopes_.assign(vertices.size(), {});
  for (int axis = 0; axis < 3 && values[axis] > least_spread * values[0]; ++axis) {
    for (Index i = 0; i < count(vertices); ++i) {
      slopes_[i] += dot(points[vertices[i]] - centre_, directions[axis]) / values[axis] * directions[axis];
    }
  }
}

}  // namespace vem
