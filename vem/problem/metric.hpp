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
  /// The mesh is the body, in metres.
  Metric() = default;
  /// The mesh is the body, and the unit of its coordinates is so many metres.
  static Metric of_unit(const Mesh& mesh, double metres);
  /// The mesh is a section through the axis x = 0. Throws unless it can be. All ranks must call it.
  static Metric of_revolution(const Mesh& mesh, double metres = 1);

  /// The metres in a unit of length.
  [[nodiscard]] double length() const { return length_; }
  /// For the measure of faces.
  [[nodiscard]] double weight(const Vec3& point) const {
    return area_ * (is_revolved_ ? 2 * std::numbers::pi * std::max(point.x, 0.0) : 1);
  }
  [[nodiscard]] double cell_weight(const Vec3& point) const { return length_ * weight(point); }
  /// At a point of a face's flat twin, whose measure the bend stretches too. It may be null.
  [[nodiscard]] double weight(const CurvedSimplex* bend, const Vec3& flat) const {
    if (bend == nullptr) return weight(flat);
    const CurvedSimplex::Jet jet = bend->jet(bend->shares_of(flat));
    return bend->stretch(jet) * weight(jet.point);
  }
  /// If so, the weights are the same everywhere.
  [[nodiscard]] bool is_uniform() const { return !is_revolved_; }

  [[nodiscard]] double volume(const CellMoments& cell) const {
    return cell.measure * cell_weight(cell.centroid);
  }
  /// Of these simplices of a face, or of all of it if there are none.
  [[nodiscard]] double area(const Mesh& mesh, Index face, std::span<const Simplex> part = {}) const;
  /// Whether a face stands for no surface of the body.
  [[nodiscard]] bool collapses(const Mesh& mesh, Index face) const;
  /// The mean of each φ over the body that a cell stands for. It may use `storage`.
  std::span<const double> means(const Element& cell, std::vector<double>& storage) const;

 private:
  bool is_revolved_ = false;
  double length_ = 1;
  double area_ = 1;
  /// The radius up to which a point lies on the axis but for rounding.
  double axis_radius_ = 0;
};

}  // namespace vem
