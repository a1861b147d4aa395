#pragma once

#include <span>
#include "vem/problem/metric.hpp"
#include "vem/problem/problem.hpp"
#include "vem/problem/ties.hpp"

namespace vem {

/// A problem as it lies on a mesh. It refers to the memory of a PlacedProblem.
struct Model {
  const Mesh& mesh;
  const Problem& problem;
  Metric metric;
  /// For each cell, its row of the materials, or none. Empty without a table.
  std::span<const Index> cell_materials;
  /// For each of the mesh's couplings.
  std::span<const ContactPair> contacts;
  /// Null unless the mesh was opened.
  const Ties* ties = nullptr;

  [[nodiscard]] std::span<const Tie> all_ties() const {
    return ties == nullptr ? std::span<const Tie>() : ties->all;
  }
  /// Null for a face without ties.
  [[nodiscard]] const FaceCover* cover(Index face) const {
    return ties == nullptr || !ties->covers.contains(face) ? nullptr : &ties->covers.at(face);
  }

  /// The place of a cell's data in a list that has the general one first, and then each material's.
  [[nodiscard]] Index material_slot(Index cell) const {
    return cell_materials.empty() ? 0 : cell_materials[cell] + 1;
  }
  [[nodiscard]] double area(Index face, std::span<const Simplex> part = {}) const {
    return metric.area(mesh, face, part);
  }
};

}  // namespace vem
