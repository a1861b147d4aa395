#include "vem/results/bounds.hpp"

#include <iomanip>

namespace vem {
namespace {

constexpr double allowed_share = 0.01;
// Below this share of the values' size, a range is the solver's rounding.
constexpr double least_range = 1e-4;

std::string remedy(const Problem& problem, const SolveOptions& options, const DataBounds& bounds) {
  const bool may_lump = options.mass_matrix == MassMatrix::consistent;
  if (problem.equation == Equation::heat && may_lump) {
    return "The cells there are too large for so sudden a change. Use MassMatrix \"Lumped\" with Order 1, "
           "fewer "
           "TimeSteps, or a finer mesh there.";
  }
  if (problem.equation == Equation::heat && options.time_scheme == TimeScheme::bdf2)
    return "Use TimeScheme \"Backward Euler\", or better shaped cells there.";
  const auto is_robin = [](const BoundaryCondition& row) { return row.type == BoundaryType::robin; };
  const bool has_layers =
      bounds.reactions.high > 0 ||
      std::any_of(problem.boundary_conditions.begin(), problem.boundary_conditions.end(), is_robin);
  return message("The mesh is too coarse there for this Order. Refine it or merge less",
                 has_layers && may_lump ? ", or use MassMatrix \"Lumped\" with Order 1." : ".");
}

}  // namespace

std::string bounds_warning(const Mesh& mesh, const Problem& problem, const SolveOptions& options,
                           const DataBounds& bounds, std::span<const double> values, double time) {
  const Communicator& communicator = mesh.communicator();
  Range own;
  for (const double value : values) own.add(value);
  const auto overall = [&](const Range& range) {
    return Range{communicator.min(range.low), communicator.max(range.high)};
  };
  const Range found = overall(own);
  const DataBounds all{overall(bounds.levels), overall(bounds.inputs), overall(bounds.reactions)};
  if (all.reactions.low < 0) return "";
  Range levels = all.levels;
  // A reaction draws u towards zero.
  if (all.reactions.high > 0) levels.add(0);
  if (levels.low > levels.high) return "";

  // Heat that is put in lifts the upper bound, and heat that is taken out the lower.
  const double low = all.inputs.low < 0 ? std::min(levels.low, found.low) : levels.low;
  const double high = all.inputs.high > 0 ? std::max(levels.high, found.high) : levels.high;
  const double range =
      std::max({high - low, least_range * std::max(std::abs(low), std::abs(high)), bounds.earlier_width / 2});
  const bool is_below = low - found.low > found.high - high;
  const double excess = is_below ? low - found.low : found.high - high;
  if (excess <= allowed_share * range) return "";

  const double extreme = is_below ? found.low : found.high;
  const auto vertex = std::find(values.begin(), values.end(), extreme) - values.begin();
  const std::string place =
      communicator.first_text(vertex < count(values) ? message(mesh.points[vertex]) : std::string());
  return message(std::setprecision(4), "u ", is_below ? "falls" : "rises", " to ", extreme, " at ", place,
                 problem.equation == Equation::heat ? message(" and t = ", time) : "",
                 ", but its data allows nothing ", is_below ? "below " : "above ", is_below ? low : high,
                 ". ", remedy(problem, options, all));
}

}  // namespace vem
