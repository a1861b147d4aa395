#pragma once

#include <array>
#include <span>
#include <vector>

#include "vem/geometry/simplices.hpp"

namespace vem {

inline constexpr int highest_curve_degree = 6;

/// How many steps a node of a simplex's lattice is towards each corner.
using Steps = std::array<int, 4>;

/// The nodes that divide each edge into `degree` parts.
std::span<const Steps> lattice(int dimension, int degree);

/// A segment, triangle or tetrahedron whose points, but for its corners, are moved by a polynomial. A point
/// is named by its place on the flat simplex, or by its shares of the corners after the first.
struct CurvedSimplex {
  /// A part of the polynomial: this vector times the powers of the barycentric coordinates.
  struct Term {
    Steps powers{};
    Vec3 vector;
  };
  /// A moved point, and its derivatives by the shares.
  struct Jet {
    Vec3 point;
    std::array<Vec3, 3> tangents;
  };

  /// The one that moves each node of the lattice by its offset, less what the corners' offsets explain.
  static CurvedSimplex through(std::span<const Vec3> corners, int degree, std::span<const Vec3> offsets);

  [[nodiscard]] Jet jet(const Vec3& shares) const;
  [[nodiscard]] Vec3 flat_point(const Vec3& shares) const;
  /// Of the nearest point on the flat simplex's line or plane.
  [[nodiscard]] Vec3 shares_of(const Vec3& flat) const;
  [[nodiscard]] Vec3 offset(const Vec3& flat) const;
  [[nodiscard]] Vec3 moved(const Vec3& flat) const { return flat + offset(flat); }
  /// The unit normal of a face times the factor by which its area grows, from the flat face's unit normal.
  [[nodiscard]] Vec3 stretched_normal(const Jet& jet, const Vec3& flat_normal) const;
  /// The factor by which the measure grows. It is negative where the simplex is inside out.
  [[nodiscard]] double stretch(const Jet& jet) const;
  /// No point moves further.
  [[nodiscard]] double bulge() const;
  [[nodiscard]] Simplex flat() const;
  /// The segment or triangle between some points of the flat simplex, whose corners are where those move to.
  [[nodiscard]] CurvedSimplex part(std::span<const Vec3> flat_corners, int degree) const;
  /// Takes the terms that it lacks from a side, whose corners are its own at these places.
  void take_terms(const CurvedSimplex& side, const Steps& places);

  int dimension = 0;
  std::array<Vec3, 4> corners;
  std::vector<Term> terms;
};

}  // namespace vem
