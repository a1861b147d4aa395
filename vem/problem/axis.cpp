#include "vem/problem/axis.hpp"

namespace vem {

double axis_radius(const Mesh& mesh) {
  double reach = 0;
  for (const Vec3& point : mesh.points) reach = std::max(reach, std::abs(point.x));
  return mesh.communicator().max(std::max(1e-9 * reach, 2 * mesh.precision));
}

void check_section(const Mesh& mesh) {
  if (mesh.dimension != 2)
    fail("Axisymmetric is for a 2D mesh, and this one is 3D. Turn it off, or solve on a section.");
  const double rounding = axis_radius(mesh);
  const double level = mesh.communicator().min(mesh.points.empty() ? HUGE_VAL : mesh.points[0].z);
  for (const Vec3& point : mesh.points) {
    if (std::abs(point.z - level) > rounding) {
      fail(
          "Axisymmetric needs a mesh in a plane of constant z, with x as the radius and y as the axis, but "
          "the ",
          "point ", point, " is off it. Turn the mesh with Transform.");
    }
  }
  for (const Vec3& point : mesh.points) {
    if (point.x < -rounding) {
      fail("Axisymmetric takes x as the radius, but that is negative at ", point,
           ". Move the mesh with Transform, or Clip it at x = 0.");
    }
  }
}

std::span<const double> body_means(const Problem& problem, const Element& cell,
                                   std::vector<double>& storage) {
  const Projections& known = *cell.projections;
  if (!problem.axisymmetric) return {known.moments[0], cell.dofs.size()};
  const Frame& frame = cell.frame;
  // The mean of x times a function, from its moments against the linear monomials.
  const auto times_radius = [&](const Matrix& moments, int column) {
    return frame.origin.x * moments[0][column] + frame.tangents[0].x * moments[1][column] +
           frame.tangents[1].x * moments[2][column];
  };
  storage.resize(cell.dofs.size());
  for (int j = 0; j < count(storage); ++j)
    storage[j] = times_radius(known.moments, j) / times_radius(known.mass, 0);
  return storage;
}

}  // namespace vem
