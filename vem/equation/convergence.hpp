#pragma once

#include <span>
#include "vem/element/dof_map.hpp"

namespace vem {

/// Judges the changes that the iterations of a nonlinear solve make.
class Convergence {
 public:
  explicit Convergence(const DofMap& dofs) : dofs_(dofs) {}

  /// Returns whether the iteration may stop. All ranks must call it.
  bool measure(std::span<const double> before, std::span<const double> after, double tolerance_for_change);

  /// The greatest in any DOF.
  double change = 0;

 private:
  const DofMap& dofs_;
  double first_change_ = 0;
  double least_change_ = HUGE_VAL;
  int stalls_ = 0;
};

}  // namespace vem
