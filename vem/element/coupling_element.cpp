#include "vem/element/coupling_element.hpp"

namespace vem {

void CouplingElement::build(const Mesh& mesh, ElementBuilder& builder, Index coupling) {
  builder.forget_old_faces();
  faces_ = {&builder.face(mesh.couplings[coupling][0]), &builder.face(mesh.couplings[coupling][1])};
  dofs_.clear();
  for (const Element* face : faces_) dofs_.insert(dofs_.end(), face->dofs.begin(), face->dofs.end());
  const Element& base = *faces_[faces_[1]->order > faces_[0]->order ? 1 : 0];
  projections_.mass = base.projections->mass;
  projections_.l2.reset(base.monomial_count(), count(dofs_));
  blend_ = {base.frame, base.measure, base.order, dofs_, &projections_};
}

const Element& CouplingElement::blend(double first_weight, double second_weight) {
  Matrix& traces = projections_.l2;
  traces.reset(traces.rows(), traces.columns());
  int first = 0;
  for (const Element* face : faces_) {
    const double weight = first == 0 ? first_weight : second_weight;
    face->frame.restrict_to(blend_.frame, face->order, restriction_);
    for (int i = 0; i < face->monomial_count(); ++i) {
      for (int k = 0; k < face->monomial_count(); ++k) {
        for (int j = 0; j < count(face->dofs); ++j)
          traces[i][first + j] += weight * restriction_[i][k] * face->projections->l2[k][j];
      }
    }
    first += count(face->dofs);
  }
  return blend_;
}

}  // namespace vem
