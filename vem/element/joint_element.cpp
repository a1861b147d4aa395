#include "vem/element/joint_element.hpp"

#include <cstddef>

namespace vem {

void JointElement::build(const Mesh& mesh, ElementBuilder& builder, const Element& cell, Index joint) {
  ties_ = mesh.joints[joint];
  dofs_.clear();
  linear_.clear();
  columns_.clear();
  std::vector<LinearDof> own;
  const auto add = [&](const Element& element) {
    own.clear();
    append_linear_dofs(element, own);
    for (std::size_t j = 0; j < own.size(); ++j) {
      if (!columns_.try_emplace(element.dofs[j], count(dofs_)).second) continue;
      dofs_.push_back(element.dofs[j]);
      linear_.push_back(own[j]);
    }
  };
  add(cell);
  for (const Index tie : ties_) {
    if (const Index back = mesh.ties[tie][1]; back != none) add(builder.face(back));
  }
}

}  // namespace vem
