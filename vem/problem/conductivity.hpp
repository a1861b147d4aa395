#pragma once

#include <optional>

#include "vem/problem/integrator.hpp"
#include "vem/problem/materials.hpp"
#include "vem/problem/model.hpp"

namespace vem {

/// A tensor is its diagonal, 2 × 2, VTK's symmetric form, or full.
constexpr bool is_tensor_size(int components) {
  return components == 3 || components == 4 || components == 6 || components == 9;
}
std::array<Vec3, 3> tensor_rows(int components, const std::function<double(int)>& component);

/// K as an expression, a tensor of them or a tensor cell array for each material, on one thread. It is
/// weighted by the metric.
class Conductivity {
 public:
  explicit Conductivity(const Model& model);

  [[nodiscard]] bool depends_on_time() const { return any(&Sampler::depends_on_time); }
  [[nodiscard]] bool depends_on_temperature() const { return any(&Sampler::depends_on_temperature); }
  [[nodiscard]] bool may_have_steps() const {
    return std::any_of(laws_.begin(), laws_.end(), [](const Law& each) {
      return each.scalar && each.scalar->is_piecewise_in_temperature();
    });
  }
  void set_moment(const Moment& moment);
  /// Throws unless K is symmetric and positive definite. The integrator must be in the cell.
  LocalConductivity in_cell(Index cell, const Element& element, Integrator& integrator);
  /// K at a point of a cell that in_cell has accepted.
  LocalConductivity at(Index cell, const Vec3& point) {
    return times(model_.metric.weight(point), cell, point);
  }
  /// The same without the weight of faces, so that it turns a gradient in the mesh into a heat flux.
  LocalConductivity for_flux(Index cell, const Vec3& point) { return times(1, cell, point); }
  [[nodiscard]] bool is_tensor(Index cell) const { return !law(cell).scalar; }
  [[nodiscard]] bool varies_inside(Index cell) const {
    return !model_.metric.is_uniform() || law(cell).any(&Sampler::varies_inside);
  }
  [[nodiscard]] bool may_jump(Index cell) const { return law(cell).any(&Sampler::may_jump); }
  /// The factor by which an expression with steps varies within the cell of the last in_cell.
  [[nodiscard]] double jump() const;
  /// K over the temperatures in a cell, if its law may have a step in T(). Else NaN.
  double mean_of_steps(Index cell);

 private:
  struct Law {
    std::string property;
    const NamedArray* tensor = nullptr;
    std::optional<Sampler> scalar;
    /// Those of a typed tensor.
    std::vector<Sampler> entries;

    [[nodiscard]] bool any(bool (Sampler::*holds)() const) const;
  };

  void add_law(const std::string& property, const std::string& text);
  LocalConductivity times(double factor, Index cell, const Vec3& point);
  /// Turns a product of two gradients in the mesh into that in the body.
  [[nodiscard]] double per_square() const { return 1 / (model_.metric.length() * model_.metric.length()); }
  [[nodiscard]] const Law& law(Index cell) const { return laws_[places_[model_.material_slot(cell)]]; }
  Law& law(Index cell) { return laws_[places_[model_.material_slot(cell)]]; }
  [[nodiscard]] bool any(bool (Sampler::*holds)() const) const;
  [[nodiscard]] bool may_step(Index cell) const {
    return !is_tensor(cell) && law(cell).scalar->is_piecewise_in_temperature();
  }
  /// Leaves the law's sampler at the point. Empty if the law makes no sense there.
  Range temperatures_in(Index cell, const Vec3& point);
  /// Over a range that temperatures_in has just given. NaN unless it is positive.
  double mean_over(Index cell, const Range& temperatures);
  LocalConductivity tensor_in_cell(Index cell, const Element& element, Integrator& integrator);
  [[nodiscard]] LocalConductivity checked_tensor(Index cell, const Frame& frame,
                                                 const std::array<Vec3, 3>& rows) const;

  const Model& model_;
  std::vector<Law> laws_;
  /// By material_slot.
  std::vector<Index> places_{0};
  Index entered_ = none;
  std::span<const double> factors_;
  std::array<Matrix, 6> entry_means_;
};

}  // namespace vem
