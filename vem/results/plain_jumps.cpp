#include "vem/results/plain_jumps.hpp"

#include <cstddef>

namespace vem {

void add_plain_jumps(const Mesh& mesh, const CellResiduals& inside, Index face, const SimplexRule& rule,
                     int lowest_order, std::array<JumpEnergy, 2>& energies) {
  const auto loop = mesh.face_vertices[face];
  const std::array<Index, 2> cells = mesh.face_cells[face];
  const Vec3& corner = mesh.points[loop[0]];
  const Vec3 first = mesh.points[loop[1]] - corner;
  const Vec3 second = mesh.points[loop[2]] - corner;
  const Vec3 vector = cross(first, second);
  const double area = norm(vector) / 2;
  const Vec3 normal = vector / (2 * area);
  const std::array k{inside.cells[cells[0]].conductivity, inside.cells[cells[1]].conductivity};
  // The means of the squared jumps.
  double flux = 0;
  double slope = 0;
  for (std::size_t p = 0; p < rule.shares().size(); ++p) {
    const Vec3 point = corner + (rule.coordinates()[p].x * first + rule.coordinates()[p].y * second);
    const Vec3 a = inside.gradient(cells[0], point);
    const Vec3 b = inside.gradient(cells[1], point);
    const double across = k[0] * dot(a, normal) - k[1] * dot(b, normal);
    flux += rule.shares()[p] * across * across;
    slope += rule.shares()[p] * squared_norm(cross(a - b, normal));
  }
  const std::array<double, 2>& measures = inside.measures[face];
  const std::array doubts{doubt_of(inside.cells[cells[0]], 3, area, measures[0], lowest_order),
                          doubt_of(inside.cells[cells[1]], 3, area, measures[1], lowest_order)};
  flux /= doubts[0] * k[0] + doubts[1] * k[1];
  slope *= k[0] * k[1] / (doubts[0] * k[1] + doubts[1] * k[0]);
  for (int i = 0; i < 2; ++i)
    energies[i] = {measures[i] * doubts[i] * flux, measures[i] * doubts[i] * slope, true};
}

}  // namespace vem
