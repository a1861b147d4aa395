#pragma once

#include "vem/terms/wall_term.hpp"

namespace vem {

/// K∇u·n = coefficient (value - u)
class Convection : public WallTerm {
 public:
  Convection(const Discretization& task, Index row) : WallTerm(task, row) {}

  HeatInput input(const Vec3& point, bool is_checked) override {
    const double air = sample(value(), point, is_checked);
    const double h = sample(coefficient(), point, is_checked);
    if (!is_nonlinear()) return {h * air, h};
    const double temperature = value().temperature(point);
    const auto law = [&](double t) {
      return coefficient().at_temperature(t) * (value().at_temperature(t) - t);
    };
    return tangent(law, temperature, h * (air - temperature), h);
  }
};

}  // namespace vem
