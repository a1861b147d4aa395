#include "vem/terms/spot_rows.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include "vem/problem/boundary.hpp"

namespace vem {

SpotRows::SpotRows(const Discretization& task) : task_(task), conductivity_(task.model) {
  for (Index row = 0; row < count(task.selection.rows); ++row) {
    if (task.selection.spots.measures[row] == 0) continue;
    values_.emplace(row, row_value(task.model, task.selection, row));
    holds_within_cells_ |= task.selection.is_dirichlet(row);
  }
}

Dependence SpotRows::dependence() const {
  Dependence sum;
  if (holds_within_cells_) sum = Dependence::of(conductivity_, {.matrices = true, .boundary_load = true});
  for (const auto& [row, sampler] : values_) sum = sum | Dependence::of(sampler, {.boundary_load = true});
  return sum;
}

void SpotRows::set_moment(const Moment& moment) {
  conductivity_.set_moment(moment);
  for (auto& [row, sampler] : values_) sampler.set_moment(moment);
}

void SpotRows::add_bounds(DataBounds& bounds) const {
  for (const auto& [row, sampler] : values_)
    (task_.selection.is_flux(row) ? bounds.inputs : bounds.levels).add(sampler.seen);
}

double SpotRows::value(const Spot& spot) {
  Sampler& sampler = values_.at(spot.row);
  sampler.enter_cell(spot.cell);
  return sampler(spot.point);
}

void SpotRows::sample_basis(Workspace& work, const Spot& spot) {
  const Element& cell = work.element();
  shares_.assign(cell.dofs.size(), 0);
  if (spot.ends[0] != none && spot.ends[0] == spot.ends[1]) {
    shares_[column_of(cell.dofs, task_.dofs.first(spot.ends[0]))] = 1;
    return;
  }
  std::vector<Index> storage;
  storage.reserve(highest_order + 1);
  const Element element =
      spot.ends[0] == none
          ? cell
          : work.builder.edge(spot.ends[0], spot.ends[1],
                              task_.dofs.entities().edge_between(spot.cell, spot.ends), storage);
  Matrix monomials;
  Matrix values;
  element.frame.evaluate(element.order, std::span(&spot.point, 1), monomials);
  multiply(values, monomials.view(), element.projections->l2);
  for (int j = 0; j < count(element.dofs); ++j) shares_[column_of(cell.dofs, element.dofs[j])] = values[0][j];
}

void SpotRows::add(Workspace& work, const Parts& parts, LocalOperators& local) {
  const Element& cell = work.element();
  const int size = count(cell.dofs);
  if (parts.boundary_load) local.load.assign(size, 0);
  if (parts.matrices) local.stiffness.reset(size, size);
  const std::vector<Spot>& all = task_.selection.spots.own;
  const auto first =
      std::partition_point(all.begin(), all.end(), [&](const Spot& spot) { return spot.cell < work.item(); });
  for (const Spot& spot : std::span(first, all.end())) {
    if (spot.cell != work.item()) break;
    const bool is_held = task_.selection.is_dirichlet(spot.row);
    if (is_held && spot.ends[0] != none) continue;
    sample_basis(work, spot);
    double weight = spot.weight;
    if (is_held) {
      // Over the cell's own conductance. More would leave the heat flow to rounding.
      constexpr double firmness = 1e6;
      const Vec3& axis = cell.frame.axes[0];
      weight = firmness * dot(axis, conductivity_.in_cell(spot.cell, cell, work.integrator).times(axis)) *
               (cell.frame.dimension == 3 ? std::cbrt(cell.measure) : 1);
    }
    const double heat = weight * value(spot);
    if (parts.boundary_load) local.supplies.push_back({spot.row, none, {heat, std::abs(heat)}});
    for (int i = 0; i < size; ++i) {
      if (parts.boundary_load) local.load[i] += heat * shares_[i];
      if (!is_held || !parts.matrices) continue;
      local.losses.push_back({spot.row, none, cell.dofs[i], weight * shares_[i]});
      for (int j = 0; j < size; ++j) local.stiffness[i][j] += weight * shares_[i] * shares_[j];
    }
  }
}

}  // namespace vem
