#pragma once

#include <algorithm>
#include <numbers>
#include <span>
#include <vector>
#include "vem/element/element.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {

/// The area of a curved face is no polynomial. With rules of at least this degree, all get the same for it.
inline constexpr int degree_on_bends = 7;

/// Turns lengths, areas and volumes of the mesh into those of the body that it stands for.
class Metric {
 public:
  /// The mesh is the body.
  Metric() = default;
  /// The mesh is a section through the axis x = 0. Throws unless it can be. All ranks must call it.
  static Metric of_revolution(const Mesh& mesh);

  [[nodiscard]] double weight(const Vec3& point) const {
    return is_revolved_ ? 2 * std::numbers::pi * std::max(point.x, 0.0) : 1;
  }
  /// At a point of a face's flat twin, whose measure the bend stretches too. It may be null.
  [[nodiscard]] double weight(const CurvedSimplex* bend, const Vec3& flat) const {
    if (bend == nullptr) return weight(flat);
    const CurvedSimplex::Jet jet = bend->jet(bend->shares_of(flat));
    return bend->stretch(jet) * weight(jet.point);
  }
  /// If so, the weight is 1 everywhere.
  [[nodiscard]] bool is_uniform() const { return !is_revolved_; }

  [[nodiscard]] double volume(const CellMoments& cell) const { return cell.measure * weight(cell.centroid); }
  /// Of these simplices of a face, or of all of it if there are none.
  [[nodiscard]] double area(const Mesh& mesh, Index face, std::span<const Simplex> part = {}) const;
  /// Whether a face stands for no surface of the body.
  [[nodiscard]] bool collapses(const Mesh& mesh, Index face) const;
  /// The mean of each φ over the body that a cell stands for. It may use `storage`.
  std::span<const double> means(const Element& cell, std::vector<double>& storage) const;

 private:
  bool is_revolved_ = false;
  /// The radius up to which a point lies on the axis but for rounding.
  double axis_radius_ = 0;
};

}  // namespace vem
