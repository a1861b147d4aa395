#pragma once

#include <array>

#include "vem/base/lists.hpp"
#include "vem/geometry/vec3.hpp"

namespace vem {

/// The eigenvectors of a symmetric matrix, by falling eigenvalue.
struct PrincipalAxes {
  std::array<Vec3, 3> directions;
  std::array<double, 3> values;
};

PrincipalAxes principal_axes(const std::array<Vec3, 3>& rows);

/// The least-squares linear function through values at some vertices, which need not span space.
class LinearFit {
 public:
  void reset(std::span<const Vec3> points, std::span<const Index> vertices);

  [[nodiscard]] const Vec3& centre() const { return centre_; }
  /// The share of vertex i's value in the fit's gradient. Its share in the value at the centre is 1 / n.
  [[nodiscard]] const Vec3& slope(Index i) const { return slopes_[i]; }

 private:
  Vec3 centre_;
  std::vector<Vec3> slopes_;
};

}  // namespace vem
