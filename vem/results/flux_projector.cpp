#include "vem/results/flux_projector.hpp"

namespace vem {

FluxProjector::FluxProjector(const Model& model, const SolveOptions& options, const Moment& moment)
    : mesh_(model.mesh), conductivity_(model), integrator_(mesh_, Metric(), options) {
  conductivity_.set_moment(moment);
}

LocalConductivity FluxProjector::beside(Index face, Index cell) {
  if (!conductivity_.varies_inside(cell))
    return conductivity_.at(cell, mesh_.points[mesh_.face_vertices[face][0]]);
  const Vec3 centre = face_centroid(mesh_, face);
  const double depth = 1e-3 * norm(centre - mesh_.points[mesh_.face_vertices[face][0]]);
  return conductivity_.at(
      cell, mesh_.on_face(face, centre) +
                (mesh_.points_outward(face, cell) ? -depth : depth) * normalized(face_vector(mesh_, face)));
}

bool FluxProjector::is_interface(Index face) {
  const auto [first, second] = mesh_.face_cells[face];
  if (second == none) return false;
  const LocalConductivity a = beside(face, first);
  const LocalConductivity b = beside(face, second);
  // Less is the step of a smooth field that is given by cell.
  constexpr double least_jump = 0.1;
  for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}}) {
    if (squared_norm(a.times(axis) - b.times(axis)) > least_jump * least_jump * squared_norm(a.times(axis)))
      return true;
  }
  return false;
}

void FluxProjector::add(Index cell, const Element& element, const Matrix& gradient,
                        CellPolynomials& polynomials) {
  const Frame& frame = element.frame;
  const int size = polynomial_count(frame.dimension, element.order - 1);
  const Vec3 normal = frame.dimension == 2 ? normalized(cross(frame.tangents[0], frame.tangents[1])) : Vec3{};
  const auto fluxes =
      std::span(polynomials.fluxes)
          .subspan(static_cast<std::size_t>(cell) * polynomial_count(frame.dimension, polynomials.order - 1),
                   size);
  std::fill(fluxes.begin(), fluxes.end(), Vec3{});
  const auto add_flux = [&](const Matrix& coefficients, const LocalConductivity& k) {
    for (int i = 0; i < size; ++i) {
      Vec3 flow;
      for (int axis = 0; axis < frame.dimension; ++axis)
        flow += coefficients[i][1 + axis] * k.times(frame.axes[axis]);
      fluxes[i] += dot(flow, normal) * normal - flow;
    }
  };
  const int entries = !conductivity_.varies_inside(cell) ? 0
                      : conductivity_.is_tensor(cell)    ? count(tensor_places)
                                                         : 1;
  if (entries == 0) add_flux(gradient, conductivity_.for_flux(cell, frame.origin));
  if (entries > 0) integrator_.enter(cell, element);
  for (const auto& place : std::span(tensor_places).first(entries)) {
    const auto sample = [&](const Vec3& point) {
      const LocalConductivity k = conductivity_.for_flux(cell, point);
      return k.is_tensor ? k.rows[place[0]][place[1]] : k.scalar;
    };
    multiply(weighted_, integrator_.weighted_mass({sample}, element.order - 1).view(), gradient);
    solve_lower(element.projections->mass_factor, size, weighted_);
    solve_upper(element.projections->mass_factor, size, weighted_);
    LocalConductivity unit{.is_tensor = entries > 1};
    unit.rows[place[0]][place[1]] = unit.rows[place[1]][place[0]] = 1;
    add_flux(weighted_, unit);
  }
  for (const Index face : mesh_.cell_faces[cell]) {
    if (mesh_.points_outward(face, cell))
      polynomials.interfaces[face] = static_cast<char>(is_interface(face));
  }
}

}  // namespace vem
