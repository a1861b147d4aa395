#include "vem/problem/signals.hpp"

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <set>
#include <span>
#include <utility>
#include "vem/problem/boundary.hpp"
#include "vem/problem/materials.hpp"
#include "vem/problem/typed_tensor.hpp"

namespace vem {
namespace {

class SignalFinder {
 public:
  SignalFinder(const Model& model, const RowSelection& selection)
      : model_(model), mesh_(model.mesh), selection_(selection) {}

  /// The row none stands for all cells.
  void add_cell_data(const std::string& property, const std::string& text, Index row, Signal::Role role) {
    if (!mentions(std::span(&text, 1), "t")) return;
    Sampler sampler(mesh_, model_.problem, property, text);
    add(sampler, role, mesh_.cell_count(), [&](Index cell) -> std::optional<Vec3> {
      if (row != none && model_.cell_materials[cell] != row) return {};
      sampler.enter_cell(cell);
      return mesh_.points[mesh_.cell_vertices[cell][0]];
    });
  }

  void add_conductivity(const std::string& property, const std::string& text, Index row) {
    const std::vector<std::string> entries = tensor_entries(property, text);
    for (const std::string& entry : entries.empty() ? std::vector{text} : entries)
      add_cell_data(property, entry, row, Signal::Role::coefficient);
  }

  void add_row_data(Sampler sampler, Index row, Signal::Role role) {
    if (!sampler.depends_on_time() || selection_.areas[row] + selection_.spots.measures[row] == 0) return;
    if (selection_.areas[row] == 0) {
      return add(sampler, role, count(selection_.spots.own), [&](Index place) -> std::optional<Vec3> {
        const Spot& spot = selection_.spots.own[place];
        if (spot.row != row) return {};
        sampler.enter_cell(spot.cell);
        return spot.point;
      });
    }
    add(sampler, role, mesh_.face_count(), [&](Index face) -> std::optional<Vec3> {
      const Index coupling = mesh_.coupling_of(face);
      bool has_row = coupling != none && model_.contacts[coupling].row == row;
      selection_.for_each_part(face, [&](Index own, auto /*part*/) { has_row |= own == row; });
      selection_.for_each_natural_part(face, [&](Index own, auto /*part*/) { has_row |= own == row; });
      if (!has_row || face != mesh_.front_of(face)) return {};
      sampler.enter_face(face);
      return face_centroid(mesh_, face);
    });
  }

  std::vector<Signal> signals;

 private:
  /// `enter` moves the sampler to an item and gives a point there, unless it does not apply.
  void add(Sampler& sampler, Signal::Role role, Index items,
           const std::function<std::optional<Vec3>(Index)>& enter) {
    const Curve whole = sampler.over_time();
    const bool is_heat = role == Signal::Role::source || role == Signal::Role::heat_flux;
    for (const Curve& part : whole.pure_parts())
      signals.push_back({sampler.property(), part, role, is_heat && whole.is_separable(), families_++});
    if (whole.is_separable() || sampler.depends_on_temperature()) return;
    std::vector<Index> applying;
    for (Index item = 0; item < items; ++item) {
      if (enter(item)) applying.push_back(item);
    }
    constexpr Index most_places = 32;
    constexpr std::size_t most_parts = 1000;
    std::set<std::vector<double>> known;
    const Index stride = sampler.varies_inside() ? count(applying) / most_places + 1 : 1;
    for (Index i = stride / 2; i < count(applying) && known.size() < most_parts; i += stride) {
      const Vec3 point = enter(applying[i]).value_or(Vec3{});
      if (std::isnan(sampler.unchecked(point))) continue;
      const auto values = std::make_shared<const std::vector<double>>(sampler.used_values());
      if (known.insert(*values).second)
        signals.push_back({sampler.property(), whole.with(*values), role, false, families_, values});
    }
    ++families_;
  }

  const Model& model_;
  const Mesh& mesh_;
  const RowSelection& selection_;
  Index families_ = 0;
};

}  // namespace

std::vector<Signal> find_signals(const Model& model, const RowSelection& selection) {
  using Role = Signal::Role;
  const Problem& problem = model.problem;
  SignalFinder finder(model, selection);
  finder.add_cell_data("SourceTerm", problem.source, none, Role::source);
  finder.add_conductivity("Conductivity", problem.conductivity, none);
  finder.add_cell_data("Reaction", problem.reaction, none, Role::coefficient);
  finder.add_cell_data("Capacity", problem.capacity, none, Role::coefficient);
  for (Index row = 0; row < count(problem.materials); ++row) {
    finder.add_cell_data(material_property(row, "source or power"), problem.materials[row].source, row,
                         Role::source);
    finder.add_conductivity(material_property(row, "conductivity"), problem.materials[row].conductivity, row);
    finder.add_cell_data(material_property(row, "capacity"), problem.materials[row].capacity, row,
                         Role::coefficient);
  }
  for (Index row = 0; row < count(selection.rows); ++row) {
    finder.add_row_data(row_value(model, selection, row), row,
                        selection.is_flux(row) ? Role::heat_flux : Role::temperature);
    if (selection.rows[row].has_coefficient())
      finder.add_row_data(row_coefficient(model, selection, row), row, Role::coefficient);
  }
  return std::move(finder.signals);
}

}  // namespace vem
