#pragma once

#include <vector>
#include "vem/element/dof_map.hpp"
#include "vem/linear/dof_sharing.hpp"
#include "vem/problem/boundary.hpp"

namespace vem {

/// The unknowns: their orders, their numbers, which of them are held, and which other ranks have too.
struct DiscreteSpace {
  DiscreteSpace(Entities all, const RowSelection& selection,
                const std::shared_ptr<ElementStore>& store = nullptr);
  DiscreteSpace(const DiscreteSpace&) = delete;
  DiscreteSpace& operator=(const DiscreteSpace&) = delete;
  ~DiscreteSpace() = default;

  [[nodiscard]] const Mesh& mesh() const { return entities.mesh(); }
  /// The DOFs of a constant.
  [[nodiscard]] std::vector<double> constant(double value) const;
  /// The first DOF of each cell whose moments are condensed out, and the end of the last.
  [[nodiscard]] std::vector<Index> condensed_blocks() const;

  Entities entities;
  FixedEntities fixed;
  DofMap dofs;
  DofSharing sharing;
};

}  // namespace vem
