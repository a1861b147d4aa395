#pragma once

#include "vem/mesh/mesh.hpp"

namespace vem {

/// How many polynomials of at most this degree there are in so many variables. Zero for a negative degree.
constexpr int polynomial_count(int variables, int degree) {
  int result = degree < 0 ? 0 : 1;
  for (int i = 1; i <= variables; ++i) result = result * (degree + i) / i;
  return result;
}

/// The degrees of freedom of order k on one vertex, edge, polygon or polyhedron (dimension 0 to 3).
constexpr int entity_dofs(int dimension, int order) {
  return dimension == 0 ? 1 : polynomial_count(dimension, order - 2);
}

/// The entities of each dimension that are not on the boundary, over all ranks.
struct InteriorCounts {
  std::array<GlobalIndex, 4> entities{};

  [[nodiscard]] GlobalIndex dofs(int order) const {
    GlobalIndex sum = 0;
    for (int dimension = 0; dimension < 4; ++dimension)
      sum += entities[dimension] * entity_dofs(dimension, order);
    return sum;
  }
};

InteriorCounts count_interior(const Mesh& mesh);

}  // namespace vem
