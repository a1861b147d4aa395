#include "vem/equation/boundary_meter.hpp"

#include <algorithm>
#include "vem/element/element_builder.hpp"
#include "vem/element/local_forms.hpp"
#include "vem/problem/integrator.hpp"

namespace vem {

void BoundaryMeter::Functionals::add(const Element& element, const double* own) {
  dofs.push_back(element.dofs);
  weights.insert(weights.end(), own, own + element.dofs.size());
}

double BoundaryMeter::Functionals::value(Index which, std::span<const double> u) const {
  double sum = 0;
  for (auto at = dofs.offsets[which]; at < dofs.offsets[which + 1]; ++at)
    sum += weights[at] * u[dofs.values[at]];
  return sum;
}

BoundaryMeter::BoundaryMeter(const Discretization& task, const DiscreteSpace& space)
    : task_(task), sharing_(space.sharing), fixed_(space.fixed), layout_(task.model, task.selection) {
  const Mesh& mesh = task.dofs.mesh();
  ElementBuilder builder(task.dofs);
  Integrator integrator(mesh, task.model.metric, task.options);
  const Integrator::Data one{[](const Vec3& /*point*/) { return 1.0; }, false};
  Matrix monomials;
  Matrix rows;
  auto inner = layout_.inner_points.begin();
  for (Index place = 0; place < count(layout_.parts); ++place) {
    const BoundaryParts::Part& part = layout_.parts[place];
    builder.forget_old_faces();
    const Element& side = builder.face(part.face);
    integrator.enter(part.face, side, part.simplices);
    integrals_.add(side, make_load(side, integrator.moments(one, 0), rows).data());
    for (; inner != layout_.inner_points.end() && inner->first == place; ++inner) {
      side.frame.evaluate(side.order, std::span(&inner->second, 1), monomials);
      multiply(rows, monomials.view(), side.projections->l2);
      corners_.add(side, rows[0]);
    }
  }
}

bool BoundaryMeter::is_held(const BoundaryParts::Part& part) const {
  return task_.selection.is_dirichlet(part.row) && task_.selection.face_rows[part.face] == part.row;
}

std::vector<double> BoundaryMeter::natural_flows(const Operators& operators,
                                                 std::span<const double> u) const {
  std::vector<double> flows(layout_.parts.size(), 0);
  const auto flow_of = [&](Index face, Index row) -> double& {
    const auto places = layout_.of_faces[face];
    return flows[*std::find_if(places.begin(), places.end(),
                               [&](Index place) { return layout_.parts[place].row == row; })];
  };
  const Accounts& accounts = operators.accounts;
  for (const auto& [row, face, supply] : accounts.supplies) {
    if (face != none) flow_of(face, row) += supply.heat;
  }
  for (const auto& [row, face, dof, weight] : accounts.losses) {
    if (row != none && face != none) flow_of(face, row) -= weight * u[dof];
  }
  for (const auto& [row, face, dof, weight] : accounts.crossings) flow_of(face, row) += weight * u[dof];
  const std::span<const Tie> ties = task_.model.all_ties();
  std::vector<double> heat = accounts.heat_through_ties(ties.size(), u);
  for (std::size_t i = 0; i < task_.model.mesh.ties.size(); ++i)
    flow_of(ties[i].front, ties[i].pair.row) += heat[i];
  if (!task_.model.problem.has_rows(BoundaryType::periodic)) return flows;
  std::vector<Key> keys;
  for (const Tie& tie : ties) keys.push_back({tie.number});
  Matching(task_.model.mesh.communicator(), keys).combine(heat, std::plus<>());
  for (std::size_t i = 0; i < ties.size(); ++i) {
    if (ties[i].back != none && !task_.selection.rows[ties[i].pair.row].bridges())
      flow_of(ties[i].back, ties[i].pair.row) -= heat[i];
  }
  return flows;
}

// A face first takes the flux of the cells beside it, which is exact for linear u. What that leaves over of
// each DOF's heat is shared by area among the faces at the DOF.
void BoundaryMeter::add_held_flows(const Operators& operators, std::span<const double> reactions,
                                   std::span<const Vec3> cell_fluxes, std::span<double> flows) const {
  const Mesh& mesh = task_.dofs.mesh();
  std::vector<double> left(task_.dofs.first_fixed(), 0);
  left.insert(left.end(), reactions.begin(), reactions.end());
  std::vector<double> areas(left.size(), 0);
  for (const Index entity : task_.dofs.fixed_entities()) {
    // That heat goes to a point or a curve.
    if (task_.selection.spots.measures[fixed_.rows[entity]] > 0)
      std::fill_n(&left[task_.dofs.first(entity)], task_.dofs.entities().dof_count(entity), 0);
  }
  for (Index place = 0; place < count(layout_.parts); ++place) {
    const BoundaryParts::Part& part = layout_.parts[place];
    if (!is_held(part)) continue;
    const auto [inside, outside] = mesh.face_cells[part.face];
    const double flux = mesh.is_cut(part.face)
                            ? 0
                            : dot((outside == none ? Vec3{} : cell_fluxes[outside]) - cell_fluxes[inside],
                                  normalized(face_vector(mesh, part.face)));
    for (auto at = integrals_.dofs.offsets[place]; at < integrals_.dofs.offsets[place + 1]; ++at) {
      const Index dof = integrals_.dofs.values[at];
      const double heat = flux * integrals_.weights[at] * operators.linear[dof].one;
      flows[place] += heat;
      left[dof] -= heat;
      areas[dof] += part.area;
    }
  }
  sharing_.add_parts(left);
  sharing_.add_parts(areas);
  for (Index place = 0; place < count(layout_.parts); ++place) {
    const BoundaryParts::Part& part = layout_.parts[place];
    if (!is_held(part) || part.area == 0) continue;
    for (const Index dof : integrals_.dofs[place]) flows[place] += left[dof] * (part.area / areas[dof]);
  }
}

PartReadings BoundaryMeter::read(const Operators& operators, std::span<const double> u,
                                 std::span<const double> reactions, const Irradiation* irradiation,
                                 Solution& solution) const {
  const std::vector<BoundaryParts::Part>& parts = layout_.parts;
  const RowSelection& selection = task_.selection;
  std::vector<double> flows = natural_flows(operators, u);
  add_held_flows(operators, reactions, solution.cell_fluxes, flows);

  const Index rows = count(selection.rows);
  std::vector<double> inflows(rows, 0);
  std::vector<double> areas(rows, 0);
  BoundaryValues& boundary = solution.boundary;
  boundary.faces = layout_.faces;
  boundary.row_means.assign(rows, 0);
  std::vector<double> integrals;
  for (Index place = 0; place < count(parts); ++place) {
    const Index row = parts[place].row;
    integrals.push_back(integrals_.value(place, u));

    inflows[row] += flows[place];
    // The drawn part of a face that only radiates stands for the one on top of it.
    if (parts[place].is_drawn && selection.rows[row].radiates() &&
        selection.face_rows[parts[place].face] != none)
      continue;
    if (solution.leaves_out(task_.dofs.mesh().cell_at(parts[place].face))) continue;
    areas[row] += parts[place].area;
    boundary.row_means[row] += integrals.back();
  }
  for (auto* sums : {&inflows, &areas, &boundary.row_means})
    task_.dofs.mesh().communicator().reduce(*sums, Communicator::Reduction::sum);
  for (Index row = 0; row < rows; ++row) {
    boundary.row_means[row] = areas[row] > 0 ? boundary.row_means[row] / areas[row] : NAN;
    if (selection.is_dirichlet(row) && selection.areas[row] > 0) solution.balance.inflows[row] = inflows[row];
  }

  Index corner = 0;
  for (const Index vertex : layout_.point_vertices)
    boundary.values.push_back(vertex == none ? corners_.value(corner++, u) : solution.vertex_values[vertex]);
  for (const Index place : layout_.polygon_parts) {
    const auto points = layout_.faces->polygons[count(boundary.fluxes)];
    for (const Index point :
         solution.leaves_out(task_.dofs.mesh().cell_at(parts[place].face)) ? points : points.first(0))
      boundary.values[point] = NAN;
    double on_top = 0;
    double drawn_area = 0;
    for (const Index other : layout_.of_faces[parts[place].face]) {
      on_top += parts[other].is_drawn ? 0 : flows[other];
      drawn_area += parts[other].is_drawn ? parts[other].area : 0;
    }
    const double flux = parts[place].area > 0 ? flows[place] / parts[place].area + on_top / drawn_area : 0;
    boundary.fluxes.push_back(selection.rows[parts[place].row].bridges() ? std::abs(flux) : flux);
  }
  if (irradiation != nullptr) read_radiation(*irradiation, flows, boundary);

  return {layout_, std::move(integrals), std::move(flows)};
}

void BoundaryMeter::read_radiation(const Irradiation& irradiation, std::span<const double> flows,
                                   BoundaryValues& boundary) const {
  boundary.has_enclosure = true;
  for (const Index place : layout_.polygon_parts) {
    const Index face = layout_.parts[place].face;
    double heat = 0;
    for (const Index other : layout_.of_faces[face])
      heat += task_.selection.rows[layout_.parts[other].row].radiates() ? flows[other] : 0;
    boundary.net_radiation.push_back(heat == 0 ? 0 : heat / task_.model.area(face));
    boundary.ambient_views.push_back(irradiation.ambient_view(face));
  }
}

}  // namespace vem
