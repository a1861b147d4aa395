#include "vem/results/peak_error.hpp"

#include <algorithm>
#include <cmath>
#include <vector>
#include "vem/base/range.hpp"

namespace vem {
namespace {

std::vector<Range> ranges_of_cells(const DofMap& dofs, std::span<const double> u, const Solution& solution) {
  std::vector<Range> ranges(dofs.mesh().cell_count());
  parallel_for(count(ranges), light_grain, [&](Index cell, int /*thread*/) {
    if (solution.leaves_out(cell)) return;
    ranges[cell].add(solution.cell_means[cell]);
    for (const Index vertex : dofs.mesh().cell_vertices[cell]) ranges[cell].add(u[dofs.first(vertex)]);
  });
  return ranges;
}

/// Heat passes each band of temperature on its way from the peak, as it would resistances in series. A
/// resistance is off by the square of the error in the heat flux there.
double error_along_the_way(std::span<const Range> ranges, const ErrorMap& errors, const Extremes& extremes,
                           const Communicator& communicator) {
  constexpr std::ptrdiff_t bands = 64;
  const double width = (extremes.high - extremes.low) / bands;
  std::vector<double> sums(2 * bands, 0);
  for (Index cell = 0; cell < count(ranges); ++cell) {
    if (ranges[cell].low > ranges[cell].high) continue;
    constexpr double hair = 1e-6;
    const double from = std::clamp((ranges[cell].low - extremes.low) / width, 0.0, bands - hair);
    const double to = std::clamp((ranges[cell].high - extremes.low) / width, from + hair / 2, 1.0 * bands);
    const double error = errors.estimate.cells[cell] * errors.estimate.cells[cell];
    for (int band = static_cast<int>(from); band < to; ++band) {
      const double share = (std::min(to, band + 1.0) - std::max(from, 1.0 * band)) / (to - from);
      sums[band] += share * error;
      sums[bands + band] += share * (error + errors.energies[cell]);
    }
  }
  communicator.reduce(sums, Communicator::Reduction::sum);
  // Rounding must not decide how wrong a band is that holds next to nothing.
  constexpr double least_energy = 1e-9;
  double sum = 0;
  for (int band = 0; band < bands; ++band) sum += width * sums[band] / (sums[bands + band] + least_energy);
  return sum;
}

bool is_held_at(double peak, double slack, const DofMap& dofs, std::span<const double> u,
                std::span<const double> held) {
  bool is_held = false;
  for (Index vertex = 0; vertex < dofs.mesh().vertex_count(); ++vertex) {
    const Index dof = dofs.first(vertex);
    is_held |= std::abs(u[dof] - held[dof]) <= slack && u[dof] >= peak - slack;
  }
  return dofs.mesh().communicator().any(is_held);
}

}  // namespace

double estimate_peak_error(const DofMap& dofs, std::span<const double> u, std::span<const double> held,
                           const ErrorMap& errors, const Solution& solution) {
  const Mesh& mesh = dofs.mesh();
  const Extremes& extremes = solution.extremes;
  if (std::isnan(extremes.high)) return NAN;
  const double rounding = 1e-9 * std::max(std::abs(extremes.low), std::abs(extremes.high));
  const std::vector<Range> ranges = ranges_of_cells(dofs, u, solution);
  const bool is_held = is_held_at(extremes.high, rounding, dofs, u, held);

  double highest_seen = -HUGE_VAL;
  for (const Range& range : ranges) highest_seen = std::max(highest_seen, range.high);
  highest_seen = mesh.communicator().max(highest_seen);

  // How far each cell's own error might lift it above all others. A cell at a held peak cannot rise there.
  double excess = 0;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (solution.leaves_out(cell)) continue;
    const double top = is_held ? solution.cell_means[cell] : ranges[cell].high;
    const double own = errors.estimate.cells[cell] * std::sqrt(errors.total * errors.resistances[cell]);
    excess = std::max(excess, top + own - highest_seen);
  }
  // Fitted to known peaks, so that few errors exceed the result. A ripple is highest on the rim of its cell.
  constexpr double weight_of_excess = 3.5;
  constexpr double weight_of_way = 1.5;
  excess = weight_of_excess * mesh.communicator().max(excess);
  if (is_held || extremes.high - extremes.low <= rounding) return excess;
  return std::hypot(excess,
                    weight_of_way * error_along_the_way(ranges, errors, extremes, mesh.communicator()));
}

}  // namespace vem
