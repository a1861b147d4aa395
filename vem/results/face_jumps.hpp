#pragma once

#include "vem/results/cell_residuals.hpp"

namespace vem {

/// The energy that the jumps on a face suggest for the error in one of its cells.
struct JumpEnergy {
  /// From the heat flux across the face, which is continuous even between materials.
  double normal = 0;
  /// From the gradient along it.
  double tangential = 0;
  /// A Dirichlet face tells nothing.
  bool is_known = false;
};

/// For each face and its two cells. All ranks must call it.
std::vector<std::array<JumpEnergy, 2>> face_jumps(const Discretization& task, const Snapshot& snapshot,
                                                  const CellResiduals& inside, const Progress& progress);

}  // namespace vem
