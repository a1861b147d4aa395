#pragma once

#include "vem/input/array_values.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem::pipeline {

/// The connected sets of cells that agree in some arrays. All methods are collective.
class Patches {
 public:
  explicit Patches(const Mesh& mesh);

  /// Parts the cells that differ in these values.
  void split(const ArrayValues& values);

  /// For each cell, the lowest one of its patch.
  [[nodiscard]] const std::vector<Index>& leaders() const { return leaders_; }
  /// The inner faces between patches, on all ranks.
  [[nodiscard]] GlobalIndex borders() const { return borders_; }
  /// Whether the patches are large enough to merge within.
  [[nodiscard]] bool are_large() const;
  /// Whether the values, which alone have split the patches, are those of materials rather than ids, noise
  /// or a smooth field.
  [[nodiscard]] bool are_materials(const ArrayValues& values) const;

 private:
  [[nodiscard]] bool are_steps(const ArrayValues& values, std::span<const Index> sizes) const;
  [[nodiscard]] double borders_by_chance(const ArrayValues& values, std::span<const Index> sizes) const;

  const Mesh* mesh_;
  std::vector<Index> leaders_;
  Index own_faces_ = 0;
  GlobalIndex cells_ = 0;
  GlobalIndex faces_ = 0;
  GlobalIndex borders_ = 0;
  GlobalIndex patches_ = 0;
};

}  // namespace vem::pipeline
