#include "vem/terms/terms.hpp"

#include <cstddef>
#include <utility>
#include "vem/terms/capacity.hpp"
#include "vem/terms/contact.hpp"
#include "vem/terms/convection.hpp"
#include "vem/terms/diffusion.hpp"
#include "vem/terms/enclosure_radiation.hpp"
#include "vem/terms/enthalpy.hpp"
#include "vem/terms/heat_flux.hpp"
#include "vem/terms/radiation.hpp"
#include "vem/terms/reaction.hpp"
#include "vem/terms/source.hpp"

namespace vem {

// The one list of terms.
Terms::Terms(const Discretization& task)
    : on_walls(task.selection.rows.size()), in_couplings(on_walls.size()) {
  in_cells.push_back(std::make_unique<Source>(task));
  in_cells.push_back(std::make_unique<Diffusion>(task));
  in_cells.push_back(std::make_unique<Reaction>(task));
  if (task.model.problem.equation == Equation::heat) {
    in_cells.push_back(std::make_unique<Capacity>(task));
    in_cells.push_back(std::make_unique<Enthalpy>(task));
  }
  for (Index row = 0; row < count(on_walls); ++row) {
    const BoundaryType type = task.selection.rows[row].type;
    if (task.selection.is_flux(row)) on_walls[row] = std::make_unique<HeatFlux>(task, row);
    if (type == BoundaryType::robin) on_walls[row] = std::make_unique<Convection>(task, row);
    if (type == BoundaryType::radiation) on_walls[row] = std::make_unique<Radiation>(task, row);
    if (type == BoundaryType::enclosure_radiation)
      on_walls[row] = std::make_unique<EnclosureRadiation>(task, row);
    if (task.selection.spots.measures[row] > 0 && !on_spots) on_spots = std::make_unique<SpotRows>(task);
    if (type == BoundaryType::contact) in_couplings[row] = std::make_unique<ContactConductance>(task, row);
  }
  if (task.model.problem.has_rows_that_join()) in_joints = std::make_unique<TiedFaces>(task);
  list_all();
}

void Terms::list_all() {
  all.clear();
  const auto add = [&](const auto& list) {
    for (const auto& term : list) {
      if (term) all.push_back(term.get());
    }
  };
  add(in_cells);
  add(on_walls);
  add(in_couplings);
  add(std::span(&in_joints, 1));
  add(std::span(&on_spots, 1));
}

void Terms::reread(const Discretization& task, const Parts& parts) {
  Terms fresh(task);
  on_walls = std::move(fresh.on_walls);
  in_joints = std::move(fresh.in_joints);
  on_spots = std::move(fresh.on_spots);
  // The others must remember the bounds of what they have assembled.
  for (std::size_t i = 0; i < in_cells.size(); ++i) {
    if (parts.source && in_cells[i]->dependence().all.source) in_cells[i] = std::move(fresh.in_cells[i]);
  }
  list_all();
}

void Terms::set_moment(const Moment& moment) {
  for (Term* term : all) term->set_moment(moment);
}

Dependence Terms::dependence() const {
  Dependence sum;
  for (const Term* term : all) sum = sum | term->dependence();
  return sum;
}

}  // namespace vem
