#include "vem/linear/coarse_space.hpp"

#include "vem/geometry/principal_axes.hpp"

namespace vem {

CoarseSpace vertex_coarse_space(const DofMap& dofs, std::span<const LinearDof> linear) {
  const Entities& entities = dofs.entities();
  CoarseSpace space;
  LinearFit fit;
  for (const Index entity : dofs.ordered_entities()) {
    if (!dofs.is_free(entity)) break;
    const auto vertices = entities.vertices(entity);
    fit.reset(dofs.mesh().points, vertices);
    for (const LinearDof& dof : linear.subspan(dofs.first(entity), entities.dof_count(entity))) {
      for (Index i = 0; i < count(vertices); ++i) {
        const double weight =
            dof.one / count(vertices) + dot(fit.slope(i), dof.position - dof.one * fit.centre());
        // Higher moments of a linear function vanish but for rounding.
        constexpr double negligible = 1e-10;
        if (!dofs.is_free(vertices[i]) || std::abs(weight) < negligible) continue;
        space.pattern.columns.push_back(dofs.first(vertices[i]));
        space.values.push_back(weight);
      }
      space.pattern.starts.push_back(count(space.values));
      space.is_vertex.push_back(vertices.size() == 1);
    }
  }
  return space;
}

}  // namespace vem
