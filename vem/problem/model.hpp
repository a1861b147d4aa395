#pragma once

#include <span>
#include "vem/problem/metric.hpp"
#include "vem/problem/problem.hpp"

namespace vem {

/// What a contact row makes of one of the mesh's couplings.
struct ContactPair {
  Index row = none;
  /// Numbers the pairs of row and unlike blocks, alike on all ranks. None within one block.
  Index channel = none;
  /// Whether its first face is on the channel's second block.
  bool is_reversed = false;
  /// Whether a shell lies in it that the contact row did not ask for, and that other rows may take.
  bool has_foil = false;
};

/// A problem as it lies on a mesh. It refers to the memory of a PlacedProblem.
struct Model {
  const Mesh& mesh;
  const Problem& problem;
  Metric metric;
  /// For each cell, its row of the materials, or none. Empty without a table.
  std::span<const Index> cell_materials;
  /// For each of the mesh's couplings.
  std::span<const ContactPair> contacts;

  /// The place of a cell's data in a list that has the general one first, and then each material's.
  [[nodiscard]] Index material_slot(Index cell) const {
    return cell_materials.empty() ? 0 : cell_materials[cell] + 1;
  }
  [[nodiscard]] double area(Index face, std::span<const Simplex> part = {}) const {
    return metric.area(mesh, face, part);
  }
};

}  // namespace vem
