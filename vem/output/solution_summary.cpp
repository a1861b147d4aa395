#include "vem/output/solution_summary.hpp"

#include <algorithm>
#include <iomanip>

#include "vem/base/error.hpp"
#include "vem/input/arrays.hpp"

namespace vem::pipeline {
namespace {

std::string percent(double fraction) {
  return message(std::setprecision(fraction < 0.995 ? 2 : 3), 100 * fraction, "%");
}

std::string describe_rounds(std::span<const Round> rounds) {
  std::string text;
  for (std::size_t i = 0; i < rounds.size(); ++i) {
    const Round& round = rounds[i];
    text += message("\nRound ", i + 1, ": ", grouped(round.dofs), " DOFs, ",
                    round.added_cells > 0 ? grouped(round.added_cells) + " more cells, " : "", "error ",
                    percent(round.estimate));
    if (i == 0) continue;
    double moved = 0;
    for (std::size_t row = 0; row < round.inflows.size(); ++row)
      moved = std::max(moved, std::abs(round.inflows[row] - rounds[i - 1].inflows[row]));
    double largest = 0;
    for (const double inflow : round.inflows) largest = std::max(largest, std::abs(inflow));
    constexpr double rounding = 1e-7;
    text += message(std::setprecision(2), "\n  peak moved by ", round.peak - rounds[i - 1].peak,
                    ", heat flows by ", moved > rounding * largest ? moved : 0);
  }
  return text;
}

/// No answer is more accurate than its geometry.
std::string describe_accuracy(const Solution& solution) {
  constexpr double least_shown = 1e-4;
  const std::string facets = percent(solution.facet_error);
  const bool has_facets = solution.facet_error > least_shown;
  if (!solution.estimate) return has_facets ? "\nFlat facets lose " + facets + " of the volume or area" : "";
  const std::string own = percent(solution.estimate->relative) + " of the heat flux";
  if (has_facets && solution.facet_error > solution.estimate->relative)
    return "\nEstimated error: " + facets + " from flat facets\n  and " + own;
  return "\nEstimated error: " + own + (has_facets ? "\n  and " + facets + " from flat facets" : "");
}

/// With as many digits as its error leaves, and that rounded up.
std::string describe_peak(const Solution& solution, const Wording& wording) {
  const auto [low, high, place] = solution.extremes;
  const double error = std::max(solution.peak_error, 1e-5 * std::max(std::abs(low), std::abs(high)));
  if (!std::isfinite(error) || error == 0)
    return message(std::setprecision(5), "Peak: ", high, wording.degrees,
                   std::isinf(error) ? ", which depends on the mesh" : "");
  const int power = static_cast<int>(std::floor(std::log10(error / 3)));
  const double step = std::pow(10, power);
  return message(std::fixed, std::setprecision(std::max(0, -power)), "Peak: ", high, " ± ",
                 std::ceil(error / step) * step, wording.degrees);
}

/// A part that was forgotten would pass unnoticed with the general Conductivity.
std::string describe_materials(std::span<const Reading> report) {
  double taken = 0;
  for (const Reading& line : report) taken += line.kind == Reading::Kind::material ? line.measure : 0;
  const double rest = taken == 0 ? 0 : 1 - taken / report[0].measure;
  return rest > 1e-9 ? "\nIn no row of Materials: " + percent(rest) + " of the volume" : "";
}

std::string describe_area(const BoundaryFaces& faces, std::size_t row) {
  const std::vector<double>& areas = faces.row_areas;
  if (faces.row_has_spots[row]) return message("\nRow ", row + 1, ": points or curves");
  return (row + 1 == areas.size() ? "\nThe rest: " : message("\nRow ", row + 1, ": ")) +
         (areas[row] == 0 ? "no faces" : message(std::setprecision(4), "area ", areas[row]));
}

}  // namespace

Wording::Wording(const Problem& problem, int dimension)
    : is_transient(problem.equation == Equation::heat),
      degrees(problem.temperature_unit == TemperatureUnit::celsius ? " °C" : " K"),
      units(dimension == 2 && !problem.axisymmetric ? "W and m², for 1 m of depth" : "W and m²") {}

std::string summarize_preview(const BoundaryFaces& faces) {
  std::string text = "Preview Only is on, so nothing is solved.";
  for (std::size_t row = 0; row < faces.row_areas.size(); ++row) text += describe_area(faces, row);
  return text;
}

std::string summarize_solution(const Solution& solution, const Wording& wording) {
  const bool is_transient = wording.is_transient;
  const auto [low, high, place] = solution.extremes;
  const HeatBalance& balance = solution.balance;
  double heat_in = 0;
  double heat_out = 0;
  const auto count_flow = [&](double flow) { (flow > 0 ? heat_in : heat_out) += std::abs(flow); };
  std::for_each(balance.inflows.begin(), balance.inflows.end(), count_flow);
  count_flow(balance.source);
  count_flow(-balance.reaction);
  const auto rounded = [least = 1e-9 * (heat_in + heat_out)](double heat) {
    return std::abs(heat) > least ? heat : 0;
  };

  std::string text = describe_peak(solution, wording);
  text += message(std::setprecision(5), "\nTemperature u: ", low, " to ", high,
                  is_transient ? message(" at t = ", solution.time) : "");
  text += message(std::setprecision(4), "\nHottest at ", place);
  text += describe_materials(solution.report);
  text += message("\nIn", wording.degrees, ", ", wording.units, ":");
  text += message(std::setprecision(4), "\nHeat in: ", rounded(heat_in), ", out: ", rounded(heat_out),
                  is_transient ? message(std::setprecision(4), ", stored: ", rounded(balance.storage)) : "");
  const std::vector<double>& areas = solution.boundary.faces->row_areas;
  for (std::size_t row = 0; row < areas.size(); ++row) {
    text += describe_area(*solution.boundary.faces, row);
    if (solution.boundary.faces->row_has_spots[row])
      text += message(std::setprecision(4), ", heat ", rounded(balance.inflows[row]));
    if (areas[row] == 0) continue;
    const bool is_contact = row < balance.contacts.size() && balance.contacts[row] > 0;
    text += message(std::setprecision(4), is_contact ? ", through " : ", heat ",
                    is_contact ? balance.contacts[row] : rounded(balance.inflows[row]), std::setprecision(5),
                    ", mean ", solution.boundary.row_means[row]);
  }
  text += describe_accuracy(solution);
  text += describe_rounds(solution.rounds);
  if (solution.errors)
    text += message(std::setprecision(3), "\nRelative error: L2 ", solution.errors->relative_l2, ", H1 ",
                    solution.errors->relative_h1);
  text +=
      message(std::setprecision(2), "\nDOFs: ", grouped(solution.dofs), ", residual: ", solution.residual);
  if (is_transient) text += "\nTime steps: " + grouped(solution.accepted_steps);
  if (solution.nonlinear_iterations > 0)
    text += message("\nNonlinear iterations: ", solution.nonlinear_iterations);
  if (solution.condition_number)
    text += message(std::setprecision(2), "\nCondition number: ", *solution.condition_number);
  return text + "\nSolver: " + solution.linear_solver;
}

}  // namespace vem::pipeline
