#pragma once

#include <string>
#include <vector>
#include "vem/problem/opened_mesh.hpp"

namespace vem {

/// What the outer faces of a model say of its shape.
struct Surfaces {
  /// See Solution.
  double facet_error = 0;
  std::vector<std::string> warnings;
};

/// Measures the facets, and ties the faces that rows join. `opened` may be null if no row does. All ranks
/// must call it.
Surfaces examine_surfaces(const Model& closed, OpenedMesh* opened, Problem& problem);

/// Ties the faces of split cells across the gaps that were bridged between their wholes.
void tie_again(const Model& closed, const Ties& before, OpenedMesh& opened, Problem& problem);

}  // namespace vem
