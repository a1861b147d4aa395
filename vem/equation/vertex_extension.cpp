#include "vem/equation/vertex_extension.hpp"

#include <cmath>
#include <vector>
#include "vem/geometry/principal_axes.hpp"

namespace vem {

SparseRows vertex_extension(const DofMap& dofs, std::span<const LinearDof> linear) {
  const Entities& entities = dofs.entities();
  const std::vector<Vec3>& points = dofs.mesh().points;
  SparseRows extension;
  auto& [pattern, values] = extension;
  LinearFit fit;
  for (const Index entity : dofs.ordered_entities()) {
    if (!dofs.is_free(entity) || entities.dimension(entity) == 0) break;
    const auto vertices = entities.vertices(entity);
    const bool is_edge = vertices.size() == 2;
    // The only moment of a triangle is its mean.
    const bool is_mean = vertices.size() == 3 && entities.dof_count(entity) == 1;
    if (!is_edge && !is_mean) fit.reset(points, vertices);
    for (const LinearDof& dof : linear.subspan(dofs.first(entity), entities.dof_count(entity))) {
      for (Index i = 0; i < count(vertices); ++i) {
        double weight = dof.one / count(vertices);
        if (is_edge) {
          const Vec3 along = points[vertices[i]] - points[vertices[1 - i]];
          weight = dot(dof.position - points[vertices[1 - i]], along) / squared_norm(along);
        } else if (!is_mean) {
          weight += dot(fit.slope(i), dof.position - dof.one * fit.centre());
        }
        // Higher moments of a linear function vanish but for rounding.
        constexpr double negligible = 1e-10;
        if (!dofs.is_free(vertices[i]) || std::abs(weight) < negligible) continue;
        pattern.columns.push_back(dofs.first(vertices[i]));
        values.push_back(weight);
      }
      pattern.starts.push_back(count(values));
    }
  }
  return extension;
}

}  // namespace vem
