#pragma once

#include <span>
#include <unordered_map>
#include <vector>
#include "vem/element/element_builder.hpp"
#include "vem/element/linear_dofs.hpp"

namespace vem {

/// A cell, and the faces that its own are tied to. It lasts until the builder's next cell.
class JointElement {
 public:
  /// The cell's element must be the builder's last.
  void build(const Mesh& mesh, ElementBuilder& builder, const Element& cell, Index joint);

  [[nodiscard]] std::span<const Index> ties() const { return ties_; }
  /// The cell's come first.
  [[nodiscard]] const std::vector<Index>& dofs() const { return dofs_; }
  [[nodiscard]] const std::vector<LinearDof>& linear_dofs() const { return linear_; }
  [[nodiscard]] int column(Index dof) const { return columns_.at(dof); }

 private:
  std::span<const Index> ties_;
  std::vector<Index> dofs_;
  std::vector<LinearDof> linear_;
  std::unordered_map<Index, int> columns_;
};

}  // namespace vem
