#include "vem/equation/doubts.hpp"

#include <iomanip>
#include "vem/problem/expression.hpp"

namespace vem {

void Doubts::add(const std::string& kind, const std::string& text) {
  const std::string first = task_.dofs.mesh().communicator().first_text(text);
  if (!first.empty() && given_.insert(kind).second) texts_.push_back(first);
}

void Doubts::check_quadrature(const std::string& property, const Supply& supply) {
  constexpr double doubtful_share = 0.01;
  std::array sums{supply.size, supply.doubt};
  task_.dofs.mesh().communicator().reduce(sums, Communicator::Reduction::sum);
  const double doubt = std::abs(sums[1]);
  if (doubt <= doubtful_share * sums[0]) return;
  add(property, message(property, " varies too fast to be integrated on this mesh. Its total of ",
                        std::setprecision(3), sums[0], " is in doubt by ", std::setprecision(2), doubt,
                        " or more. Refine the mesh there, or raise QuadratureDegree."));
}

void Doubts::check_assembly(const Operators& operators) {
  const Suspects& suspects = operators.suspects;
  constexpr double doubtful_projection_error = 1e-6;
  const Problem& problem = task_.model.problem;
  add("digits",
      suspects.projection_error <= doubtful_projection_error
          ? ""
          : message(
                "Cell ", problem.label(suspects.thinnest_cell), " is too thin for Order ",
                task_.dofs.entities().order(),
                ": rounding spoils its polynomials, so the solution may be inaccurate there. Lower Order, "
                "or apply AgglomerateMesh with Method \"Repair\"."));
  const Index jumps = task_.dofs.mesh().communicator().sum(suspects.cells_with_jumps);
  add("jumps",
      suspects.cells_with_jumps == 0
          ? ""
          : message("Conductivity jumps inside ", jumps, jumps == 1 ? " cell" : " cells", ", by a factor of ",
                    std::setprecision(3), suspects.worst_jump, " in cell ",
                    problem.label(suspects.worst_jump_cell),
                    ". The better conductor carries heat right through such a cell, so the heat flow may be "
                    "far too large. Mesh along the interface, and give the materials as a cell array before "
                    "merging."));
  check_quadrature(problem.materials.empty() ? "SourceTerm" : "SourceTerm or a source in Materials",
                   operators.accounts.source);
  for (Index row = 0; row + 1 < count(operators.accounts.rows); ++row)
    check_quadrature(row_property(row, "value"), operators.accounts.rows[row]);
}

void Doubts::check_residual(double residual, double error) {
  constexpr double doubtful_error = 1e-5;
  if (error <= doubtful_error) return;
  add("residual",
      message("The residual is ", residual,
              ", so the solution has few correct digits. The system is nearly singular: look for very "
              "thin cells, or a body that is barely held at any level."));
}

void Doubts::check_unmatched_faces(const HeatBalance& balance, double traffic) {
  const Problem& problem = task_.model.problem;
  if (problem.boundary_conditions.empty() || trimmed(problem.boundary_value) != "0") return;
  double all = std::abs(balance.source) + std::abs(balance.reaction) + std::abs(balance.storage);
  for (const double inflow : balance.inflows) all += std::abs(inflow);
  constexpr double least_share = 1e-4;
  if (traffic <= least_share * all) return;
  add("unmatched",
      message(
          std::setprecision(4), "The faces that no row of BoundaryConditions matches, with an area of ",
          task_.selection.areas.back(), ", are held at BoundaryValue 0 and take out a heat flow of ",
          -balance.inflows.back(),
          ". To insulate them, set Elsewhere to \"Insulated\". If 0 is meant, end the table with the row 1, "
          "Temperature, 0."));
}

std::vector<Index> Doubts::singular_rows(const HeatBalance& balance) const {
  double traffic = std::abs(balance.source) + std::abs(balance.storage);
  for (const double flow : balance.inflows) traffic += std::abs(flow);
  for (const double flow : balance.contacts) traffic += flow;
  // A point that only sets the level passes what rounding leaves over, and nothing else takes that up.
  constexpr double least_share = 1e-3;
  std::vector<Index> rows;
  for (Index row = 0; row < count(balance.inflows); ++row) {
    const double heat = std::abs(balance.inflows[row]);
    if (task_.selection.spots.are_singular[row] && heat > least_share * traffic &&
        traffic - heat >= least_share * heat)
      rows.push_back(row);
  }
  return rows;
}

void Doubts::check_spots(const HeatBalance& balance) {
  for (const Index row : singular_rows(balance)) {
    add(message("spot ", row),
        task_.selection.name(row) + " passes heat through a point or a line, which has no area. So " +
            (task_.selection.is_flux(row)
                 ? "the exact temperature is infinite there, and the peak depends on the mesh. Temperatures "
                   "a few cells away are right."
                 : "that heat, and the temperatures that it causes, depend on the mesh.") +
            " Give the heater or probe its true size if that matters.");
  }
}

void Doubts::check_short_circuits(const FixedEntities& fixed) {
  if (!task_.model.problem.has_rows(BoundaryType::isothermal)) return;
  const Mesh& mesh = task_.dofs.mesh();
  const RowSelection& selection = task_.selection;
  std::string text;
  for (Index face = 0; face < mesh.face_count() && text.empty(); ++face) {
    const Index row = selection.face_rows[face];
    for (const Index vertex :
         selection.is_dirichlet(row) ? mesh.face_vertices[face] : std::span<const Index>()) {
      const Index other = fixed.rows[vertex];
      if (other == row || !(selection.floats(row) || selection.floats(other))) continue;
      text = message(selection.name(row), " touches ", selection.name(other), " at ", mesh.points[vertex],
                     ". Both are at one temperature each, so the heat between them grows without end as the "
                     "mesh is refined. Leave a gap, or make them one row.");
    }
  }
  add("short circuit", text);
}

void Doubts::check_absolute_zero(const Solution& solution) {
  if (!task_.model.problem.has_rows_that_radiate()) return;
  const Mesh& mesh = task_.dofs.mesh();
  const double zero = task_.model.problem.absolute_zero();
  // Rounding about an ambient of 0 K is harmless.
  double lowest = zero - 1e-3;
  std::string text;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    if (task_.selection.radiation.face_rows[face] == none) continue;
    for (const Index vertex : mesh.face_vertices[face]) {
      if (solution.vertex_values[vertex] >= lowest) continue;
      lowest = solution.vertex_values[vertex];
      text = message(
          std::setprecision(4), "u falls to ", lowest, " at ", mesh.points[vertex],
          ", which is below absolute zero, so the radiation there means nothing. Check TemperatureUnit, "
          "and the heat that is taken out.");
    }
  }
  add("absolute zero", text);
}

void Doubts::check_bounds(const DataBounds& bounds, const Solution& solution) {
  add("bounds", bounds_warning(task_.dofs.mesh(), task_.model.problem, task_.options, bounds,
                               solution.vertex_values, solution.time));
}

}  // namespace vem
