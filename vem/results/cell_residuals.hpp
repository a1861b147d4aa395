#pragma once

#include "vem/problem/discretization.hpp"
#include "vem/terms/term.hpp"

namespace vem {

/// What the estimator finds inside each cell, and what it keeps of them for the faces.
struct CellResiduals {
  struct Cell {
    Vec3 origin;
    /// The products with these are the coordinates of its monomials.
    std::array<Vec3, 3> duals;
    /// Where its coefficients start: those of Π⁰∇u as vectors, then at a natural face those of Π⁰u.
    std::int64_t start = 0;
    /// Its mean, if it is a scalar.
    double conductivity = 0;
    double radius = 0;
    /// The mean square of a linear function with the energy 1, as a geometric mean over its axes.
    double resistance = 0;
    /// ‖√K Π⁰∇u‖²
    double energy = 0;
    /// The square of the dual norm of the equation's residual.
    double residual = 0;
    std::int8_t order = 0;
    std::int8_t lowest_order = 0;
    /// One scalar throughout.
    bool has_plain_conductivity = false;
  };

  CellResiduals(const Discretization& task, const Snapshot& snapshot, const Progress& progress);

  [[nodiscard]] Vec3 gradient(Index cell, const Vec3& point) const {
    const Cell& own = cells[cell];
    const auto term = [first = &coefficients[own.start]](std::ptrdiff_t i) {
      return Vec3{first[3 * i], first[3 * i + 1], first[3 * i + 2]};
    };
    if (own.order == 1) return term(0);
    if (own.order > 3 || dimension < 3) return any_gradient(cell, point);
    const Vec3 ray = point - own.origin;
    const Vec3 at{dot(own.duals[0], ray), dot(own.duals[1], ray), dot(own.duals[2], ray)};
    if (own.order == 2) return term(0) + at.x * term(1) + at.y * term(2) + at.z * term(3);
    return term(0) + at.x * (term(1) + at.x * term(4)) + at.y * (term(2) + at.x * term(5) + at.y * term(6)) +
           at.z * (term(3) + at.x * term(7) + at.y * term(8) + at.z * term(9));
  }
  /// The same by the general list of monomials.
  [[nodiscard]] Vec3 any_gradient(Index cell, const Vec3& point) const;
  [[nodiscard]] double value(Index cell, const Vec3& point) const;

  int dimension;
  std::vector<Cell> cells;
  std::vector<double> coefficients;
  /// For each face and its two cells, the part of the cell's measure that the face speaks for.
  std::vector<std::array<double, 2>> measures;
  /// See ErrorMap.
  std::vector<std::array<Vec3, 3>> ripples;
  /// The energy of a ripple that rounding alone could make.
  double noise = 0;
};

}  // namespace vem
