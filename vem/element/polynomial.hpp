#pragma once

#include <optional>
#include <span>
#include <vector>

#include "vem/element/element.hpp"

namespace vem {

/// A polynomial on an edge, a polygon or a polyhedron.
struct Polynomial {
  /// Π⁰ of a function that is given by all DOFs of the mesh.
  Polynomial(const Element& element, std::span<const double> u);

  [[nodiscard]] double operator()(const Vec3& point) const;
  /// Climbs from a point to where `sign` times the polynomial has a local maximum. Nothing if there is none
  /// near the element.
  [[nodiscard]] std::optional<Vec3> climb(const Vec3& start, double sign) const;

  Frame frame;
  int order;
  std::vector<double> coefficients;
};

}  // namespace vem
