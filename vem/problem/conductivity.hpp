#pragma once

#include <optional>

#include "vem/problem/integrator.hpp"

namespace vem {

/// A tensor is its diagonal, 2 × 2, VTK's symmetric form, or full.
constexpr bool is_tensor_size(int components) {
  return components == 3 || components == 4 || components == 6 || components == 9;
}
std::array<Vec3, 3> tensor_rows(int components, const std::function<double(int)>& component);

/// K as an expression or a tensor cell array, on one thread.
class Conductivity {
 public:
  Conductivity(const Mesh& mesh, const Problem& problem);

  [[nodiscard]] bool depends_on_time() const { return scalar_ && scalar_->depends_on_time(); }
  [[nodiscard]] bool varies_inside() const { return scalar_ && scalar_->varies_inside(); }
  void set_time(double time) {
    if (scalar_) scalar_->set_time(time);
  }
  /// Throws unless K is symmetric and positive definite. The integrator must be in the cell.
  LocalConductivity in_cell(Index cell, const Element& element, Integrator& integrator);
  /// K at a point of a cell that in_cell has accepted.
  LocalConductivity at(Index cell, const Vec3& point);
  [[nodiscard]] bool is_tensor() const { return !scalar_; }
  [[nodiscard]] bool may_jump() const { return scalar_ && scalar_->may_jump(); }
  /// The factor by which an expression with steps varies within that cell.
  [[nodiscard]] double jump() const;

 private:
  [[nodiscard]] LocalConductivity tensor_in_cell(Index cell, const Frame& frame) const;

  const Problem& problem_;
  const NamedArray* tensor_ = nullptr;
  std::optional<Sampler> scalar_;
  Index entered_ = none;
};

}  // namespace vem
