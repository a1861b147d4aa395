#pragma once

#include <cmath>
#include "vem/base/error.hpp"
#include "vem/terms/wall_term.hpp"

namespace vem {

/// K∇u·n = ε σ (ambient⁴ - u⁴), in kelvin
class Radiation : public WallTerm {
 public:
  Radiation(const Discretization& task, Index row)
      : WallTerm(task, row), absolute_zero_(task.model.problem.absolute_zero()) {}

  HeatInput input(const Vec3& point, bool is_checked) override {
    const double sky = ambient_at(point, is_checked);
    return tangent_at(value().temperature(point), emissivity_at(point, is_checked), emitted(sky));
  }

 protected:
  double ambient_at(const Vec3& point, bool is_checked) {
    const double sky = sample(value(), point, is_checked);
    if (is_checked && sky < absolute_zero_) {
      fail(value().property(), " is ", sky, " at ", point,
           ", which is below absolute zero. Check TemperatureUnit.");
    }
    return sky;
  }
  double emissivity_at(const Vec3& point, bool is_checked) {
    const double emissivity = sample(coefficient(), point, is_checked);
    if (is_checked && emissivity > 1)
      fail(coefficient().property(), " is ", emissivity, " at ", point,
           ". An emissivity is between 0 and 1.");
    return emissivity;
  }
  [[nodiscard]] HeatInput tangent_at(double temperature, double emissivity, double arriving) const {
    const double kelvin = std::abs(temperature - absolute_zero_);
    const double loss = 4 * stefan_boltzmann * emissivity * kelvin * kelvin * kelvin;
    return {emissivity * (arriving - emitted(temperature)) + loss * temperature, loss};
  }
  /// It keeps rising below absolute zero, where an iterate may stray.
  [[nodiscard]] double emitted(double temperature) const {
    const double kelvin = temperature - absolute_zero_;
    return stefan_boltzmann * kelvin * kelvin * kelvin * std::abs(kelvin);
  }

 private:
  static constexpr double stefan_boltzmann = 5.670374419e-8;

  [[nodiscard]] bool is_nonlinear() const override { return true; }

  double absolute_zero_;
};

}  // namespace vem
