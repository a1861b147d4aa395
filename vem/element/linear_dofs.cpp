#include "vem/element/linear_dofs.hpp"

namespace vem {

void append_linear_dofs(const Element& element, std::vector<LinearDof>& linear) {
  const Frame& frame = element.frame;
  for (int j = 0; j < count(element.dofs); ++j) {
    const double* values = element.projections->dof_values[j];
    Vec3 position = values[0] * frame.origin;
    for (int axis = 0; axis < frame.dimension; ++axis) position += values[axis + 1] * frame.tangents[axis];
    linear.push_back({values[0], position});
  }
}

}  // namespace vem
