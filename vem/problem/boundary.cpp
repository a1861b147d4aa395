#include "vem/problem/boundary.hpp"

#include <algorithm>
#include <utility>

namespace vem {
namespace {

std::string row_property(Index row, std::string_view column) {
  return message("BoundaryConditions row ", row + 1, " (", column, ")");
}

std::vector<Index> select_faces(const Mesh& mesh, const Problem& problem) {
  std::vector<Sampler> conditions;
  for (const BoundaryCondition& row : problem.boundary_conditions) {
    const std::string property = row_property(count(conditions), "where");
    Sampler& condition =
        conditions.emplace_back(mesh, problem, property, row.where, Sampler::Scope::selection);
    condition.set_time(problem.steady_time);
    if (problem.equation == Equation::heat && condition.depends_on_time()) {
      fail(property,
           " uses t, but a face keeps its row for all time. Put t in the value or the coefficient.");
    }
  }
  std::vector<Index> rows(mesh.face_count(), none);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (!mesh.is_boundary(face)) continue;
    const auto matches = [&](Sampler& condition) {
      const Vec3 centroid = face_centroid(mesh, face);
      for (int layer = 0; layer < std::max(1, problem.face_layers ? problem.face_layers(face) : 0); ++layer) {
        condition.enter_face(face, layer);
        if (condition.lacks_array() ? std::abs(condition.unchecked(centroid)) > 0 : condition(centroid) != 0)
          return true;
      }
      return false;
    };
    rows[face] =
        static_cast<Index>(std::find_if(conditions.begin(), conditions.end(), matches) - conditions.begin());
  }
  return rows;
}

}  // namespace

Boundary::Boundary(const Entities& entities, const Problem& problem)
    : rows(problem.boundary_conditions),
      face_rows(select_faces(entities.mesh(), problem)),
      entity_rows(entities.size(), none),
      entity_faces(entities.size(), none) {
  const Mesh& mesh = entities.mesh();
  rows.push_back({"", BoundaryType::dirichlet, problem.boundary_value});
  const auto first_of = [](Index a, Index b) { return a == none || (b != none && b < a) ? b : a; };

  std::vector<GlobalIndex> matches(rows.size(), 0);
  std::vector<Index> closure;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const Index row = face_rows[face];
    if (row == none) continue;
    ++matches[row];
    if (is_natural(face)) continue;
    closure.clear();
    entities.append_face(face, closure);
    for (const Index entity : closure) {
      if (first_of(entity_rows[entity], row) == entity_rows[entity]) continue;
      entity_rows[entity] = row;
      entity_faces[entity] = face;
    }
  }
  mesh.communicator().reduce(matches, Communicator::Reduction::sum);
  for (Index row = 0; row + 1 < count(rows); ++row) {
    if (matches[row] > 0) continue;
    warnings.push_back(
        message("BoundaryConditions row ", row + 1, " (\"", rows[row].where,
                "\") matches no boundary face that an earlier row has not taken, so it has no effect."));
  }
  if (!mesh.communicator().distributed()) return;

  std::vector<Index> shared;
  std::vector<Key> keys;
  std::vector<Index> agreed;
  for (Index entity = 0; entity < entities.size(); ++entity) {
    if (!entities.may_be_shared(entity)) continue;
    shared.push_back(entity);
    keys.push_back(entity_key(mesh, entities.vertices(entity)));
    agreed.push_back(entity_rows[entity]);
  }
  Matching(mesh.communicator(), keys).combine(agreed, first_of);
  for (Index i = 0; i < count(shared); ++i) {
    if (std::exchange(entity_rows[shared[i]], agreed[i]) != agreed[i]) entity_faces[shared[i]] = none;
  }
}

std::vector<bool> Boundary::fixed_entities() const {
  std::vector<bool> fixed(entity_rows.size());
  for (std::size_t entity = 0; entity < fixed.size(); ++entity) fixed[entity] = entity_rows[entity] != none;
  return fixed;
}

RowSamplers::RowSamplers(const Mesh& mesh, const Problem& problem, const Boundary& boundary)
    : coefficients(boundary.rows.size()) {
  for (Index row = 0; row < count(boundary.rows); ++row) {
    const BoundaryCondition& condition = boundary.rows[row];
    const std::string property =
        row + 1 == count(boundary.rows) ? "BoundaryValue" : row_property(row, "value");
    values.emplace_back(mesh, problem, property, condition.value, Sampler::Scope::boundary);
    if (condition.type != BoundaryType::robin) continue;
    coefficients[row].emplace(mesh, problem, row_property(row, "coefficient"), condition.coefficient,
                              Sampler::Scope::boundary, Sampler::Sign::not_negative);
  }
}

void RowSamplers::set_time(double time) {
  for (Sampler& value : values) value.set_time(time);
  for (auto& coefficient : coefficients) {
    if (coefficient) coefficient->set_time(time);
  }
}

}  // namespace vem
