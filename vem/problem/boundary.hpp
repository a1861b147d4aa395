#pragma once

#include <optional>

#include <map>
#include "vem/problem/row_selection.hpp"
#include "vem/problem/sampler.hpp"

namespace vem {

/// Which Dirichlet row fixes the DOFs of each entity.
struct FixedEntities {
  FixedEntities(const Entities& entities, const RowSelection& selection);

  /// For each entity, the first Dirichlet row of any face at it on any rank, or none.
  std::vector<Index> rows;
  /// For each entity, a face of this rank that has that row, or none.
  std::vector<Index> faces;
  /// A cell at each entity that this rank knows to be held by a point or a curve.
  std::map<Index, Index> spot_cells;

  [[nodiscard]] std::vector<bool> flags() const;
};

Sampler row_value(const Model& model, const RowSelection& selection, Index row);
Sampler row_coefficient(const Model& model, const RowSelection& selection, Index row);

}  // namespace vem
