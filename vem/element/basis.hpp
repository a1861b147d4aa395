#pragma once

#include "vem/linear/dense.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/interior.hpp"

namespace vem {

inline constexpr int highest_order = 6;

/// One monomial of a list ordered by degree.
struct Monomial {
  std::array<int, 3> powers{};
  int degree = 0;
  /// It is monomial `lowered[axis]` times that coordinate; none where the power is zero.
  std::array<int, 3> lowered{none, none, none};
  /// An axis whose power is positive.
  int last_axis = 0;
};

/// All of degree up to the order.
std::span<const Monomial> monomials(int dimension, int order);

/// The coordinates in which an edge, a polygon or a polyhedron writes its monomials.
struct Frame {
  int dimension = 0;
  Vec3 origin;
  /// Orthonormal, except in a simplex_frame. Gradients are written as sums of these.
  std::array<Vec3, 3> axes;
  /// Coordinate i is the product with axis i times this.
  std::array<double, 3> scales{};
  /// The step that raises coordinate i by one and keeps the others.
  std::array<Vec3, 3> tangents;

  [[nodiscard]] Vec3 coordinates(const Vec3& point) const {
    const Vec3 ray = point - origin;
    return {scales[0] * dot(axes[0], ray), scales[1] * dot(axes[1], ray), scales[2] * dot(axes[2], ray)};
  }
  /// Row i gets the monomials at point i.
  void evaluate(int order, std::span<const Vec3> points, Matrix& values) const;
  /// Column j gets this frame's monomial j in the monomials of another, whose axes may span only part of the
  /// space.
  void restrict_to(const Frame& part, int order, Matrix& result) const;
};

/// For each axis in turn, row i of column j gets the coefficient of the orthonormal q_i in that axis's share
/// of ∇m_j. `mass_factor` is L, with q = L⁻¹ m.
void monomial_gradients(const Frame& frame, int order, const Matrix& mass_factor, Matrix& result);

Frame edge_frame(const Vec3& from, const Vec3& to);

/// The corners of the regular triangle or tetrahedron about the origin that every simplex_frame maps to.
std::span<const Vec3> reference_corners(int dimension);
/// Skew coordinates in which a triangle's or tetrahedron's corners are the reference corners, in order.
Frame simplex_frame(std::span<const Vec3> corners);

// In these two kinds of frame, a polygon's `vertices` are its loop.

/// The textbook's frame: distances from the centroid over the diameter. Above order 1 it loses all digits on
/// thin cells.
Frame textbook_frame(int dimension, const Vec3& centroid, std::span<const Vec3> points,
                     std::span<const Index> vertices);

/// Distances along each principal axis over the extent along it, in which every cell is about as wide as it
/// is long.
Frame principal_frame(int dimension, const CellMoments& moments, std::span<const Vec3> points,
                      std::span<const Index> vertices);

}  // namespace vem
