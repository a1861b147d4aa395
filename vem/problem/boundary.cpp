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
    if (std::exchange(rows[shared[i]], agreed[i]) != agreed[i]) faces[shared[i]] = none;
  }
}

std::vector<bool> FixedEntities::flags() const {
  std::vector<bool> fixed(rows.size());
  for (std::size_t entity = 0; entity < fixed.size(); ++entity) fixed[entity] = rows[entity] != none;
  return fixed;
}

RowSamplers::RowSamplers(const Mesh& mesh, const Problem& problem, const RowSelection& selection)
    : problem_(problem), selection_(selection) {
  reread(mesh);
}

void RowSamplers::reread(const Mesh& mesh) {
  values.clear();
  coefficients.clear();
  for (Index row = 0; row < count(selection_.rows); ++row) {
    const BoundaryCondition& condition = selection_.rows[row];
    const std::string property =
        row + 1 == count(selection_.rows) ? "BoundaryValue" : row_property(row, "value");
    values.emplace_back(mesh, problem_, property, condition.value, Sampler::Scope::boundary);
    coefficients.emplace_back();
    if (!condition.has_coefficient()) continue;
    coefficients[row].emplace(mesh, problem_, row_property(row, "coefficient"), condition.coefficient,
                              Sampler::Scope::boundary, Sampler::Sign::not_negative);
  }
}

void RowSamplers::set_time(double time) {
  for (Sampler& value : values) value.set_time(time);
  for (auto& coefficient : coefficients) {
    if (coefficient) coefficient->set_time(time);
  }
}

bool RowSamplers::is_nonlinear(Index row) const {
  return selection_.rows[row].type == BoundaryType::radiation || values[row].depends_on_temperature() ||
         (coefficients[row] && coefficients[row]->depends_on_temperature());
}

bool RowSamplers::may_jump(Index row) const {
  return values[row].may_jump() || (coefficients[row] && coefficients[row]->may_jump());
}

void RowSamplers::enter_face(Index row, Index face) {
  values[row].enter_face(face);
  if (coefficients[row]) coefficients[row]->enter_face(face);
}

HeatInput RowSamplers::input(Index row, const Vec3& point, bool is_checked) {
  const auto sample = [&](Sampler& sampler) {
    return is_checked ? sampler(point) : sampler.unchecked(point);
  };
  Sampler& ambient = values[row];
  const double value = sample(ambient);
  if (!coefficients[row])
    return ambient.depends_on_temperature() ? tangent(ambient, point, value) : HeatInput{value};
  Sampler& factor = *coefficients[row];
  const double coefficient = sample(factor);
  if (!is_nonlinear(row)) return {coefficient * value, coefficient};

  const double temperature = ambient.temperature(point);
  if (selection_.rows[row].type == BoundaryType::robin) {
    const auto law = [&](double t) { return factor.at_temperature(t) * (ambient.at_temperature(t) - t); };
    return tangent(law, temperature, coefficient * (value - temperature), coefficient);
  }
  if (is_checked && coefficient > 1)
    fail(factor.property(), " is ", coefficient, " at ", point, ". An emissivity is between 0 and 1.");
  if (is_checked && value < problem_.absolute_zero()) {
    fail(ambient.property(), " is ", value, " at ", point,
         ", which is below absolute zero. Check TemperatureUnit.");
  }
  constexpr double stefan_boltzmann = 5.670374419e-8;
  // It keeps rising below absolute zero, where an iterate may stray.
  const auto emitted = [&](double t) {
    const double kelvin = t - problem_.absolute_zero();
    return stefan_boltzmann * kelvin * kelvin * kelvin * std::abs(kelvin);
  };
  const double kelvin = std::abs(temperature - problem_.absolute_zero());
  const double loss = 4 * stefan_boltzmann * coefficient * kelvin * kelvin * kelvin;
  return {coefficient * (emitted(value) - emitted(temperature)) + loss * temperature, loss};
}

}  // namespace vem
