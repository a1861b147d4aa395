#pragma once

#include <array>
#include <span>
#include "vem/results/face_jumps.hpp"

namespace vem {

/// Adds what the jumps in u and in the flux across ties suggest for the cells on both sides. All ranks must
/// call it.
void add_tie_jumps(const Discretization& task, const Snapshot& snapshot, const CellResiduals& inside,
                   std::span<std::array<JumpEnergy, 2>> energies);

}  // namespace vem
