#include "vem/solver/earlier_solution.hpp"

#include <algorithm>

#include "vem/element/lagrange.hpp"
#include "vem/element/quadrature.hpp"

namespace vem {

EarlierSolution::EarlierSolution(const DofMap& dofs, std::span<const double> u) {
  const Entities& entities = dofs.entities();
  for (Index entity = 0; entity < entities.size(); ++entity) {
    for (int i = 0; i < entities.dof_count(entity); ++i) values.push_back(u[dofs.first(entity) + i]);
    starts.push_back(count(values));
  }
}

std::vector<double> EarlierSolution::guess(const DofMap& dofs) const {
  const Entities& entities = dofs.entities();
  std::vector<std::vector<double>> nodes{{}};
  for (int order = 1; order <= highest_order; ++order) nodes.push_back(lobatto_nodes(order));
  std::vector<double> u(dofs.size(), 0);
  std::vector<double> along;
  for (const Index entity : dofs.ordered_entities()) {
    // At order 1 there were only the vertices.
    const auto old = entity + 1 < count(starts)
                         ? std::span(values).subspan(starts[entity], starts[entity + 1] - starts[entity])
                         : std::span<const double>();
    const auto vertices = entities.vertices(entity);
    const std::span own = std::span(u).subspan(dofs.first(entity), entities.dof_count(entity));
    if (old.size() == own.size() || (entities.dimension(entity) > 1 && !old.empty())) {
      std::copy_n(old.begin(), std::min(old.size(), own.size()), own.begin());
    } else if (entities.dimension(entity) > 1) {
      for (const Index vertex : vertices) own[0] += values[vertex] / count(vertices);
    } else {
      along.assign(1, values[vertices[0]]);
      along.insert(along.end(), old.begin(), old.end());
      along.push_back(values[vertices[1]]);
      const Matrix& basis = edge_projections(count(old) + 1).l2;
      for (int power = basis.rows() - 1; power >= 0; --power) {
        const double coefficient = std::inner_product(along.begin(), along.end(), basis[power], 0.0);
        for (int i = 0; i < count(own); ++i) own[i] = own[i] * nodes[count(own) + 1][i + 1] + coefficient;
      }
    }
  }
  return u;
}

}  // namespace vem
