#include "vem/problem/metric.hpp"

#include <cmath>
#include "vem/base/error.hpp"
#include "vem/element/quadrature.hpp"
#include "vem/geometry/subdivision.hpp"

namespace vem {

Metric Metric::of_unit(const Mesh& mesh, double metres) {
  Metric metric;
  metric.length_ = metres;
  // A section is one metre deep.
  metric.area_ = mesh.dimension == 3 ? metres * metres : metres;
  return metric;
}

Metric Metric::of_revolution(const Mesh& mesh, double metres) {
  if (mesh.dimension != 2)
    fail("Axisymmetric is for a 2D mesh, and this one is 3D. Turn it off, or solve on a section.");
  double reach = 0;
  for (const Vec3& point : mesh.points) reach = std::max(reach, std::abs(point.x));
  Metric metric;
  metric.is_revolved_ = true;
  metric.length_ = metres;
  metric.area_ = metres * metres;
  metric.axis_radius_ = mesh.communicator().max(std::max(1e-9 * reach, 2 * mesh.precision));
  const double level = mesh.communicator().min(mesh.points.empty() ? HUGE_VAL : mesh.points[0].z);
  for (const Vec3& point : mesh.points) {
    if (std::abs(point.z - level) > metric.axis_radius_) {
      fail(
          "Axisymmetric needs a mesh in a plane of constant z, with x as the radius and y as the axis, but "
          "the point ",
          point, " is off it. Turn the mesh with Transform.");
    }
  }
  for (const Vec3& point : mesh.points) {
    if (point.x < -metric.axis_radius_) {
      fail("Axisymmetric takes x as the radius, but that is negative at ", point,
           ". Move the mesh with Transform, or Clip it at x = 0.");
    }
  }
  return metric;
}

double Metric::area(const Mesh& mesh, Index face, std::span<const Simplex> part) const {
  if (const CurvedSimplex* bend = mesh.bend(face)) {
    const SimplexRule& rule = shared_rule(mesh.dimension - 1, degree_on_bends);
    double sum = 0;
    for (Index i = 0; i < count(rule.shares()) && part.empty(); ++i) {
      const CurvedSimplex::Jet jet = bend->jet(rule.coordinates()[i]);
      sum += rule.shares()[i] * bend->stretch(jet) * weight(jet.point);
    }
    sum *= bend->flat().measure;
    std::vector<Vec3> points;
    std::vector<double> weights;
    for (const Simplex& simplex : part) {
      rule.place(simplex, points, weights);
      for (Index i = 0; i < count(points); ++i) sum += weights[i] * weight(bend, points[i]);
    }
    return sum;
  }
  if (part.empty())
    return norm(face_vector(mesh, face)) * (is_revolved_ ? weight(face_centroid(mesh, face)) : area_);
  double sum = 0;
  for (const Simplex& simplex : part) sum += simplex.measure * weight(centre_of(simplex, mesh.dimension - 1));
  return sum;
}

bool Metric::collapses(const Mesh& mesh, Index face) const {
  return is_revolved_ && face_centroid(mesh, face).x <= axis_radius_;
}

std::span<const double> Metric::means(const Element& cell, std::vector<double>& storage) const {
  const Projections& known = *cell.projections;
  if (!is_revolved_) return {known.moments[0], cell.dofs.size()};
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
