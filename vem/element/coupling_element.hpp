#pragma once

#include <array>
#include <vector>
#include "vem/element/element_builder.hpp"

namespace vem {

/// The polynomials Π⁰φ of the two faces of a coupling, in one frame. It lasts until the builder's next cell.
class CouplingElement {
 public:
  void build(const Mesh& mesh, ElementBuilder& builder, Index coupling);
  /// An element on the faces' common place, whose Π⁰ is the sum of theirs, each times its weight. It lasts
  /// until the next call, and a DOF that both faces have is listed twice.
  const Element& blend(double first_weight, double second_weight);
  [[nodiscard]] const std::array<const Element*, 2>& faces() const { return faces_; }

 private:
  std::array<const Element*, 2> faces_{};
  std::vector<Index> dofs_;
  Projections projections_;
  Element blend_;
  Matrix restriction_;
};

}  // namespace vem
