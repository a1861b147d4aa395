#pragma once

#include <vector>
#include "vem/element/element.hpp"

namespace vem {

/// A DOF's value for the functions 1, x, y and z.
struct LinearDof {
  double one = 0;
  Vec3 position;
};

/// Appends those of the element's DOFs.
void append_linear_dofs(const Element& element, std::vector<LinearDof>& linear);

}  // namespace vem
