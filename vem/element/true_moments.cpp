#include "vem/element/true_moments.hpp"

#include <array>
#include "vem/element/quadrature.hpp"

namespace vem {

CellMoments true_moments(const Mesh& mesh, Index cell) {
  const CellMoments flat = cell_moments(mesh, cell);
  if (!mesh.is_curved(cell)) return flat;
  const double dimension = mesh.dimension;
  // Sums about the flat centroid, to which each bent face adds its cone and takes away its twin's.
  double measure = flat.measure;
  Vec3 first;
  std::array<Vec3, 3> second;
  for (int axis = 0; axis < 3; ++axis) second[axis] = flat.measure * flat.covariance[axis];
  const auto add_ray = [&](const Vec3& tip, const Vec3& area) {
    const Vec3 ray = tip - flat.centroid;
    const double cone = dot(ray, area);
    measure += cone / dimension;
    first += cone / (dimension + 1) * ray;
    for (int axis = 0; axis < 3; ++axis) second[axis] += cone / (dimension + 2) * ray[axis] * ray;
  };
  const SimplexRule& rule = shared_rule(mesh.dimension - 1, 4 * mesh.bends.degree - 2);
  for (const Index face : mesh.cell_faces[cell]) {
    const CurvedSimplex* bend = mesh.bend(face);
    if (bend == nullptr) continue;
    const Vec3 vector = (mesh.points_outward(face, cell) ? 1 : -1) * face_vector(mesh, face);
    const double area = norm(vector);
    for (Index i = 0; i < count(rule.shares()); ++i) {
      const CurvedSimplex::Jet jet = bend->jet(rule.coordinates()[i]);
      add_ray(jet.point, rule.shares()[i] * area * bend->stretched_normal(jet, vector / area));
      add_ray(bend->flat_point(rule.coordinates()[i]), -rule.shares()[i] * vector);
    }
  }
  const Vec3 shift = first / measure;
  CellMoments result{measure, flat.centroid + shift};
  for (int axis = 0; axis < 3; ++axis) result.covariance[axis] = second[axis] / measure - shift[axis] * shift;
  return result;
}

}  // namespace vem
