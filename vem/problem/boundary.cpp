#include "vem/problem/boundary.hpp"

#include <utility>

namespace vem {

FixedEntities::FixedEntities(const Entities& entities, const RowSelection& selection)
    : rows(entities.size(), none), faces(entities.size(), none) {
  const Mesh& mesh = entities.mesh();
  const auto first_of = [](Index a, Index b) { return a == none || (b != none && b < a) ? b : a; };
  std::vector<Index> closure;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const Index row = selection.face_rows[face];
    if (!selection.is_dirichlet(row)) continue;
    closure.clear();
    entities.append_face(face, closure);
    for (const Index entity : closure) {
      if (first_of(rows[entity], row) == rows[entity]) continue;
      rows[entity] = row;
      faces[entity] = face;
    }
  }
  for (const Spot& spot : selection.spots.own) {
    if (!selection.is_dirichlet(spot.row) || spot.ends[0] == none) continue;
    closure.assign(spot.ends.begin(), spot.ends.end());
    if (const Index edge = entities.edge_between(spot.cell, spot.ends);
        edge != none && entities.dof_count(entities.at(1, edge)) > 0)
      closure.push_back(entities.at(1, edge));
    for (const Index entity : closure) {
      if (first_of(rows[entity], spot.row) == rows[entity]) continue;
      rows[entity] = spot.row;
      faces[entity] = none;
      spot_cells[entity] = spot.cell;
    }
  }
  if (!mesh.communicator().distributed()) return;

  std::vector<Index> shared;
  std::vector<Key> keys;
  std::vector<Index> agreed;
  for (Index entity = 0; entity < entities.size(); ++entity) {
    if (entities.dof_count(entity) == 0 || !entities.may_be_shared(entity)) continue;
    shared.push_back(entity);
    keys.push_back(entity_key(mesh, entities.vertices(entity)));
    agreed.push_back(rows[entity]);
  }
  Matching(mesh.communicator(), keys).combine(agreed, first_of);
  for (Index i = 0; i < count(shared); ++i) {
    if (std::exchange(rows[shared[i]], agreed[i]) == agreed[i]) continue;
    faces[shared[i]] = none;
    spot_cells.erase(shared[i]);
  }
}

std::vector<bool> FixedEntities::flags() const {
  std::vector<bool> fixed(rows.size());
  for (std::size_t entity = 0; entity < fixed.size(); ++entity) fixed[entity] = rows[entity] != none;
  return fixed;
}

Sampler row_value(const Model& model, const RowSelection& selection, Index row) {
  return {model.mesh, model.problem,
          row + 1 == count(selection.rows) ? "BoundaryValue" : row_property(row, "value"),
          selection.rows[row].value, Sampler::Scope::boundary};
}

Sampler row_coefficient(const Model& model, const RowSelection& selection, Index row) {
  return {model.mesh,
          model.problem,
          row_property(row, "coefficient"),
          selection.rows[row].coefficient,
          Sampler::Scope::boundary,
          Sampler::Sign::not_negative};
}

}  // namespace vem
