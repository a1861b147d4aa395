#pragma once

#include "vem/terms/wall_term.hpp"

namespace vem {

/// K∇u·n = value
class HeatFlux : public WallTerm {
 public:
  HeatFlux(const Discretization& task, Index row) : WallTerm(task, row) {}

  HeatInput input(const Vec3& point, bool is_checked) override {
    const double flux = sample(value(), point, is_checked);
    return is_nonlinear() ? tangent(value(), point, flux) : HeatInput{flux};
  }
};

}  // namespace vem
