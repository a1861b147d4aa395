#include "vem/equation/loose_bodies.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <utility>

#include "vem/base/disjoint_sets.hpp"
#include "vem/base/error.hpp"
#include "vem/element/element_builder.hpp"
#include "vem/mesh/bodies.hpp"
#include "vem/problem/part_names.hpp"

namespace vem {

namespace {

/// The bodies at one Isothermal row have one level.
void join_by_isothermal_faces(const RowSelection& selection, const Mesh& mesh, Bodies& bodies) {
  DisjointSets sets(bodies.size);
  for (Index row = 0; row < count(selection.rows); ++row) {
    if (!selection.floats(row)) continue;
    std::vector<GlobalIndex> touches(bodies.size, 0);
    for (Index face = 0; face < mesh.face_count(); ++face) {
      if (selection.face_rows[face] == row) touches[bodies.of_cells[mesh.face_cells[face][0]]] = 1;
    }
    mesh.communicator().reduce(touches, Communicator::Reduction::max);
    const auto first = static_cast<Index>(std::find(touches.begin(), touches.end(), 1) - touches.begin());
    for (Index body = first; body < bodies.size; ++body) {
      if (touches[body] != 0) sets.join(first, body);
    }
  }
  std::vector<Index> numbers(std::exchange(bodies.size, 0));
  for (Index body = 0; body < count(numbers); ++body)
    numbers[body] = sets.root(body) == body ? bodies.size++ : numbers[sets.root(body)];
  for (Index& body : bodies.of_cells) body = numbers[body];
}

}  // namespace

LooseBodies::LooseBodies(const Discretization& task, const DofSharing& sharing, const Operators& operators,
                         SparseMatrix& matrix)
    : task_(task), mesh_(task.dofs.mesh()) {
  const Communicator& communicator = mesh_.communicator();
  Bodies all(mesh_, [&](Index coupling) { return operators.conducting_couplings[coupling] == 0; });
  join_by_isothermal_faces(task.selection, mesh_, all);
  std::vector<GlobalIndex> is_held(all.size, 0);
  for (Index cell = 0; cell < mesh_.cell_count(); ++cell)
    is_held[all.of_cells[cell]] |= operators.anchored_cells[cell];
  for (Index face = 0; face < mesh_.face_count(); ++face) {
    const Index row = task.selection.face_rows[face];
    if (task.selection.is_dirichlet(row) && !task.selection.floats(row))
      is_held[all.of_cells[mesh_.face_cells[face][0]]] = 1;
  }
  for (const Spot& spot : task.selection.spots.own)
    is_held[all.of_cells[spot.cell]] |= task.selection.is_dirichlet(spot.row) ? 1 : 0;
  communicator.reduce(is_held, Communicator::Reduction::max);
  std::vector<Index> places(all.size, none);
  for (Index body = 0; body < all.size; ++body) {
    if (is_held[body] != 0) continue;
    places[body] = count(bodies_);
    bodies_.emplace_back();
  }
  if (bodies_.empty()) return;
  for (const Index body : all.of_cells) of_cells_.push_back(places[body]);
  weigh_dofs(sharing);
  std::vector<GlobalIndex> ranks;
  for (const Body& body : bodies_)
    ranks.push_back(body.cell == none ? communicator.size() : communicator.rank());
  communicator.reduce(ranks, Communicator::Reduction::min);
  for (std::size_t i = 0; i < bodies_.size(); ++i) {
    if (ranks[i] == communicator.rank())
      matrix.scale_diagonal(task.dofs.first(mesh_.cell_vertices[bodies_[i].cell][0]), 2);
  }
}

void LooseBodies::weigh_dofs(const DofSharing& sharing) {
  ElementBuilder builder(task_.dofs);
  std::vector<Index> dof_bodies(task_.dofs.size(), none);
  std::vector<double> weights(task_.dofs.size(), 0);
  std::vector<double> volumes(bodies_.size(), 0);
  std::vector<double> storage;
  for (const Index cell : task_.dofs.ordered_cells()) {
    const Index body = of_cells_[cell];
    if (body == none) continue;
    if (bodies_[body].cell == none || cell < bodies_[body].cell) bodies_[body].cell = cell;
    const Element& element = builder.cell(cell);
    const double volume = element.measure * task_.model.metric.cell_weight(element.frame.origin);
    const std::span<const double> means = task_.model.metric.means(element, storage);
    volumes[body] += volume;
    for (int j = 0; j < count(means); ++j) {
      dof_bodies[element.dofs[j]] = body;
      weights[element.dofs[j]] += volume * means[j];
    }
  }
  // The DOFs of a guest learn their body from the rank that has its cell.
  sharing.combine(std::span(dof_bodies), [](Index a, Index b) { return std::max(a, b); });
  for (Index dof = 0; dof < count(weights); ++dof) {
    if (dof_bodies[dof] != none) members_.push_back({dof, dof_bodies[dof], weights[dof]});
  }
  mesh_.communicator().reduce(volumes, Communicator::Reduction::sum);
  for (std::size_t i = 0; i < bodies_.size(); ++i) bodies_[i].volume = volumes[i];
}

std::string LooseBodies::describe(const Body& body) const {
  if (body.cell == none) return mesh_.communicator().first_text("");
  const PartNames parts(task_.model.problem);
  const Index part = parts.part_of(body.cell);
  return mesh_.communicator().first_text(message("The connected body that holds cell ",
                                                 task_.model.problem.label(body.cell),
                                                 part == none ? "" : " of " + parts.name(part, none), ", at ",
                                                 mesh_.points[mesh_.cell_vertices[body.cell][0]], ","));
}

void LooseBodies::balance(const Operators& operators, std::span<double> right) {
  if (bodies_.empty()) return;
  std::vector<double> sums(2 * bodies_.size(), 0);
  for (const auto& [dof, body, weight] : members_) {
    // The load of a periodic jump brings no heat, and is so large that it would excuse any gain.
    const double of_jumps = operators.jump_load.empty() ? 0 : operators.jump_load[dof];
    constexpr double rounding = 1e-9;
    const double load = operators.boundary_load[dof] - of_jumps;
    sums[2 * body] += operators.linear[dof].one * (operators.source[dof] + load);
    sums[2 * body + 1] += std::abs(operators.source[dof]) + std::abs(load) + rounding * std::abs(of_jumps);
  }
  mesh_.communicator().reduce(sums, Communicator::Reduction::sum);
  for (std::size_t i = 0; i < bodies_.size(); ++i) {
    Body& body = bodies_[i];
    body.gain = sums[2 * i];
    body.traffic = sums[2 * i + 1];
    // Facets and quadrature leave this much of loads that balance on paper.
    constexpr double forgiven_share = 1e-3;
    if (std::abs(body.gain) <= forgiven_share * body.traffic) continue;
    fail(describe(body), " is neither cooled nor held at a temperature, and ",
         body.gain > 0 ? "gains" : "loses", " a heat flow of ", std::setprecision(4), std::abs(body.gain),
         ". So it has no steady state. Give it a Temperature or Convection row in BoundaryConditions, or a "
         "Reaction.",
         task_.model.problem.has_rows(BoundaryType::contact)
             ? " A Contact with the coefficient 0 joins nothing."
             : "");
  }
  for (const auto& [dof, body, weight] : members_)
    right[dof] -= bodies_[body].gain * weight / bodies_[body].volume;
  left_out_.clear();
  for (const Index body : of_cells_) left_out_.push_back(body != none && bodies_[body].traffic == 0);
}

void LooseBodies::level(const Operators& operators, std::span<const double> guess,
                        std::span<double> u) const {
  if (bodies_.empty()) return;
  std::vector<double> shifts(bodies_.size(), 0);
  for (const auto& [dof, body, weight] : members_) {
    const double wanted = bodies_[body].traffic == 0 && !guess.empty() ? guess[dof] : 0;
    shifts[body] += weight * (wanted - u[dof]) / bodies_[body].volume;
  }
  mesh_.communicator().reduce(shifts, Communicator::Reduction::sum);
  for (const auto& [dof, body, weight] : members_) u[dof] += shifts[body] * operators.linear[dof].one;
}

std::vector<std::string> LooseBodies::warnings() const {
  std::vector<std::string> texts;
  for (const bool is_idle : {true, false}) {
    const auto is_meant = [&](const Body& body) { return (body.traffic == 0) == is_idle; };
    const auto number = std::count_if(bodies_.begin(), bodies_.end(), is_meant);
    // A periodic cell is expected to have no level.
    if (number == 0 || (!is_idle && task_.model.problem.has_rows(BoundaryType::periodic))) continue;
    texts.push_back(message(describe(*std::find_if(bodies_.begin(), bodies_.end(), is_meant)),
                            is_idle
                                ? " has no load, and nothing fixes its temperature. It is left out, so u is "
                                  "NaN there. If it should touch another part, check that they share faces."
                                : " has heat flows that balance, but nothing fixes its temperature. Its mean "
                                  "is set to 0, so only differences in u count there.",
                            number == 1 ? "" : message(" The same holds for ", number - 1, " more.")));
  }
  return texts;
}

}  // namespace vem
