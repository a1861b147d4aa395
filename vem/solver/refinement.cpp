#include "vem/solver/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include "vem/element/edge_worth.hpp"
#include "vem/problem/split_problem.hpp"
#include "vem/solver/inherit_orders.hpp"
#include "vem/solver/plan_cuts.hpp"
#include "vem/solver/raise_orders.hpp"

namespace vem {

Refinement::Refinement(const PlacedProblem& whole, const SolveOptions& options)
    : whole_(whole),
      options_(options),
      wholes_(whole.model().mesh.cell_count()),
      edges_(find_edges(whole.model().mesh)),
      orders_(edges_.ends.size(), options.order),
      records_(wholes_.size()) {
  std::iota(wholes_.begin(), wholes_.end(), 0);
  if (!options.split_cells) {
    obstacle_ = "SplitCells is off";
  } else if (const std::string array = point_array_in(whole.model().problem); !array.empty()) {
    obstacle_ = "SplitCells cannot be used with the point array \"" + array + '"';
  }
}

Entities Refinement::entities() const {
  const Mesh& mesh = placed().model().mesh;
  const bool is_linear = std::all_of(orders_.begin(), orders_.end(), [](int order) { return order == 1; });
  return mesh.communicator().any(!is_linear) ? Entities(mesh, edges_, orders_, options_.space)
                                             : Entities(mesh, 1, options_.space);
}

void Refinement::follow_outputs() {
  if (split_) split_->take_exact_solution(whole_.model().problem);
}

void Refinement::update_records(const ErrorMap& errors) {
  EdgeWorth worths(placed().model().mesh, edges_);
  for (Index cell = 0; cell < count(records_); ++cell) {
    Record& record = records_[cell];
    const double order = working_order(placed().model().mesh, edges_, worths.of_cell(cell), orders_);
    const double error = errors.estimate.cells[cell];
    if (record.error > 0 && order < record.order + 0.5) continue;
    if (record.error > 0) record.rate = 2 * std::log(record.error / error) / std::log(order / record.order);
    record.error = error;
    record.order = order;
  }
}

bool Refinement::is_rough(Index cell, bool is_at_hinge) const {
  const Mesh& mesh = placed().model().mesh;
  const Record& record = records_[cell];
  // An element's cost grows with its order and its facets.
  constexpr Index many_faces = 30;
  const double top = mesh.dimension == 3 && count(mesh.cell_faces[cell]) > many_faces ? 4 : highest_order;
  // At an inner corner of 270° the rate is 2.7.
  constexpr double slow_rate = 3.5;
  return record.order >= top || (record.order >= (is_at_hinge ? 3 : 4) && record.rate < slow_rate);
}

Refinement::Change Refinement::refine(const ErrorMap& errors) {
  const Mesh& mesh = placed().model().mesh;
  std::optional<Hinges> hinges;
  std::vector<CutPlan> plans;
  std::vector<SplitOffer> offers;
  if (obstacle_.empty()) update_records(errors);
  for (Index cell = 0; cell < mesh.cell_count() && obstacle_.empty(); ++cell) {
    if (!is_rough(cell, true)) continue;
    if (!hinges) hinges.emplace(placed(), edges_, errors.conductivities);
    const CutPlan plan(mesh, *hinges, errors, cell);
    if (!is_rough(cell, plan.is_at_hinge())) continue;
    plans.push_back(plan);
    const double cost = (mesh.dimension == 2 ? 4 : 30) * records_[cell].order;
    offers.push_back({cell, plan.is_at_hinge() ? 0.25 : 0.4, cost});
  }
  const std::vector<std::uint8_t> before = orders_;
  if (!raise_orders(mesh, edges_, errors, options_.tolerance, orders_, offers)) return Change::nothing;
  std::vector<CellCut> cuts;
  for (std::size_t i = 0; i < offers.size(); ++i) {
    if (!offers[i].is_taken) continue;
    // Each layer about halves the error at the hinge.
    const double excess = errors.estimate.cells[offers[i].cell] / options_.tolerance;
    plans[i].append_cuts(
        static_cast<int>(std::clamp(1 + std::log2(excess), 1.0, mesh.dimension == 2 ? 3.0 : 2.0)), cuts);
  }
  const bool is_split = mesh.communicator().any(!cuts.empty()) && split(cuts);
  match_orders_across_couplings(placed().model().mesh, edges_, orders_);
  if (is_split) return Change::cells;
  return mesh.communicator().any(orders_ != before) ? Change::orders : Change::nothing;
}

bool Refinement::split(std::span<const CellCut> cuts) {
  const auto split = std::make_shared<const SplitMesh>(split_cells(placed().closed_mesh(), cuts));
  if (!split->mesh.communicator().any(split->cuts > 0)) return false;
  auto next = std::make_unique<PlacedProblem>(placed(), split);
  Edges edges = find_edges(next->model().mesh);
  orders_ = inherit_orders({placed(), edges_, orders_}, *split, *next, edges);
  edges_ = std::move(edges);
  split_ = std::move(next);

  wholes_ = inherited(wholes_, split->cell_origins);
  const Lists siblings = group_by(split->cell_origins, count(records_));
  records_ = inherited(records_, split->cell_origins);
  for (Index cell = 0; cell < count(records_); ++cell) {
    if (siblings[split->cell_origins[cell]].size() > 1) records_[cell].error = 0;
  }
  parts_ = {{split, &split->mesh}, group_by(wholes_, whole_.model().mesh.cell_count())};
  return true;
}

}  // namespace vem
