#include "vem/problem/gaps.hpp"

namespace vem {

void GapElement::build(const Mesh& mesh, ElementBuilder& builder, Index gap) {
  builder.forget_old_faces();
  const auto sides = mesh.cell_faces[gap];
  faces = {&builder.face(sides[0]), &builder.face(sides[1])};
  const int higher = faces[1]->order > faces[0]->order ? 1 : 0;
  base = faces[higher];
  base_face = sides[higher];
  traces.reset(base->monomial_count(), count(faces[0]->dofs) + count(faces[1]->dofs));
  dofs.clear();
  for (const Element* face : faces) {
    face->frame.restrict_to(base->frame, face->order, restriction_);
    for (int i = 0; i < face->monomial_count(); ++i) {
      for (int k = 0; k < face->monomial_count(); ++k) {
        for (int j = 0; j < count(face->dofs); ++j)
          traces[i][count(dofs) + j] += restriction_[i][k] * face->projections->l2[k][j];
      }
    }
    dofs.insert(dofs.end(), face->dofs.begin(), face->dofs.end());
  }
}

}  // namespace vem
