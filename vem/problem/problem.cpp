#include "vem/problem/problem.hpp"

#include "vem/problem/expression.hpp"
#include "vem/problem/point_labels.hpp"

namespace vem {

std::string NamedArray::component_name(int component) const {
  if (components == 1) return identifier(name);
  return identifier(name) + (components > 3 ? message('_', component) : message('_', "XYZ"[component]));
}

std::vector<std::string> Problem::expressions() const {
  std::vector<std::string> texts{source, conductivity, reaction};
  if (equation == Equation::heat) texts.insert(texts.end(), {capacity, initial_value});
  if (!insulates_the_rest()) texts.push_back(boundary_value);
  for (const BoundaryCondition& row : boundary_conditions) {
    texts.push_back(row.where);
    if (row.has_value()) texts.push_back(row.value);
    if (row.has_coefficient()) texts.push_back(row.coefficient);
  }
  for (const Material& row : materials) {
    texts.insert(texts.end(), {row.where, row.conductivity, row.source, row.power});
    if (equation == Equation::heat) texts.push_back(row.capacity);
  }
  return texts;
}

bool Problem::is_nonlinear() const { return has_rows_that_radiate() || uses_temperature(); }

bool Problem::uses_temperature() const {
  const std::vector<std::string> texts = expressions();
  return std::any_of(texts.begin(), texts.end(), mentions_temperature);
}

bool Problem::has_rows(BoundaryType type) const {
  return std::any_of(boundary_conditions.begin(), boundary_conditions.end(),
                     [&](const BoundaryCondition& row) { return row.type == type; });
}

bool Problem::has_rows_that_join() const {
  return std::any_of(boundary_conditions.begin(), boundary_conditions.end(),
                     std::mem_fn(&BoundaryCondition::joins));
}

bool Problem::has_rows_that_radiate() const {
  return std::any_of(boundary_conditions.begin(), boundary_conditions.end(),
                     std::mem_fn(&BoundaryCondition::radiates));
}

std::vector<std::string> Problem::arrays_used() const {
  const std::vector<std::string> texts = expressions();
  std::vector<std::string> names;
  for (const NamedArray& array : arrays) {
    bool is_used = trimmed(conductivity) == array.name || mentions(texts, identifier(array.name));
    for (const Material& row : materials) is_used |= trimmed(row.conductivity) == array.name;
    for (int component = 0; component < array.components; ++component)
      is_used |= mentions(texts, array.component_name(component));
    if (is_used) names.push_back(array.name);
    if (is_used && array.on_vertices) names.push_back(name_of_cell_labels(array.name));
  }
  return names;
}

}  // namespace vem
