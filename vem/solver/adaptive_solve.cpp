#include "vem/solver/adaptive_solve.hpp"

#include <iomanip>

#include <numeric>
#include "vem/base/stopwatch.hpp"
#include "vem/results/split_solution.hpp"
#include "vem/solver/earlier_solution.hpp"

namespace vem {
namespace {

constexpr int most_rounds = 20;

constexpr const char* gains_little = "more rounds would gain little";

/// Whether the last rounds have gained next to nothing, as when rounding or rough data is all that is left.
bool has_stalled(std::span<const Round> rounds) {
  constexpr double least_gain = 0.9;
  // New cells take a round to get their orders.
  const Index window = rounds.back().added_cells > 0 ? 3 : 2;
  return count(rounds) > window &&
         rounds.back().estimate > least_gain * rounds[rounds.size() - 1 - window].estimate;
}

/// The DOFs that a tolerance would take, if the error goes on falling by the same power of them.
double forecast_dofs(std::span<const Round> rounds, double tolerance) {
  const Round& last = rounds.back();
  const Round& earlier = rounds[std::max(0, count(rounds) - 4)];
  const auto dofs = static_cast<double>(last.dofs);
  const double power =
      std::log(dofs / static_cast<double>(earlier.dofs + 1)) / std::log(earlier.estimate / last.estimate);
  return dofs * std::pow(last.estimate / tolerance, power);
}

double share_of_energy(const ErrorMap& errors, double least_energy) {
  return errors.total < least_energy ? errors.total / least_energy : 1;
}

/// Each cell's largest error at any time, scaled to add up to that of the worst time.
ErrorMap worst_of(const Mesh& mesh, std::vector<ErrorMap> maps, double least_energy) {
  if (maps.size() == 1) return std::move(maps[0]);
  ErrorMap worst = maps[0];
  worst.estimate.cells.assign(mesh.cell_count(), 0);
  worst.estimate.relative = 0;
  for (const ErrorMap& map : maps) {
    const double share = share_of_energy(map, least_energy);
    worst.estimate.relative = std::max(worst.estimate.relative, std::sqrt(share) * map.estimate.relative);
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (std::sqrt(share) * map.estimate.cells[cell] <= worst.estimate.cells[cell]) continue;
      worst.estimate.cells[cell] = std::sqrt(share) * map.estimate.cells[cell];
      worst.energies[cell] = share * map.energies[cell];
      if (!map.ripples.empty()) worst.ripples[cell] = map.ripples[cell];
      for (const Index face : mesh.cell_faces[cell]) {
        const int side = mesh.points_outward(face, cell) ? 0 : 1;
        worst.sides[face][side] = map.sides[face][side];
      }
    }
  }
  std::vector<double>& errors = worst.estimate.cells;
  const double sum =
      mesh.communicator().sum(std::inner_product(errors.begin(), errors.end(), errors.begin(), 0.0));
  const double factor = sum > 0 ? worst.estimate.relative / std::sqrt(sum) : 0;
  for (double& error : errors) error *= factor;
  for (double& energy : worst.energies) energy *= factor * factor;
  return worst;
}

}  // namespace

std::string worst_place(const Model& model, const ErrorEstimate& estimate) {
  const Mesh& mesh = model.mesh;
  const auto worst = std::max_element(estimate.cells.begin(), estimate.cells.end());
  const double own = worst == estimate.cells.end() ? -1 : *worst;
  const auto cell = static_cast<Index>(worst - estimate.cells.begin());
  return mesh.communicator().first_text(own < mesh.communicator().max(own)
                                            ? ""
                                            : message(std::setprecision(4), "near ",
                                                      cell_moments(mesh, cell).centroid, ", in cell ",
                                                      model.problem.label(cell)));
}

ErrorMap AdaptiveSolve::survey(const Progress& progress) {
  const std::vector<double> times = simulation_->telling_times();
  std::vector<ErrorMap> maps;
  Round round{simulation_->unknowns(), 0, -HUGE_VAL};
  round.added_cells = model().mesh.communicator().sum(
      GlobalIndex{model().mesh.cell_count() - whole_.model().mesh.cell_count()});
  least_energy_ = 0;
  for (const double time : times) {
    const Progress part = progress.part(1.0 * count(maps) / count(times), (count(maps) + 1.0) / count(times));
    const State& state = simulation_->sketch(time, part.part(0, 0.8));
    maps.push_back(simulation_->estimate(state, part.part(0.8, 1)));
    least_energy_ = std::max(least_energy_, 0.01 * maps.back().total);
    round.peak = std::max(round.peak, simulation_->extremes(state).high);
    round.inflows = state.balance.inflows;
  }
  ErrorMap worst = worst_of(model().mesh, std::move(maps), least_energy_);
  round.estimate = worst.estimate.relative;
  rounds_.push_back(round);
  return worst;
}

AdaptiveSolve::AdaptiveSolve(const PlacedProblem& placed, const SolveOptions& options,
                             const Progress& progress)
    : whole_(placed),
      options_(options),
      refinement_(placed, options),
      store_(std::make_shared<ElementStore>(memory_for_history(options, model().mesh.communicator()))) {
  const Stopwatch clock;
  std::optional<EarlierSolution> earlier;
  for (Progress rest = progress;; rest = rest.part(0.3, 1)) {
    const Progress round = rest.part(0, 0.3);
    simulation_.reset();
    simulation_ = std::make_unique<Simulation>(refinement_.entities(), refinement_.placed(), options,
                                               round.part(0, 0.1), store_);
    if (earlier) simulation_->start_from(earlier->guess(simulation_->space().dofs));
    errors_ = survey(round.part(0.1, 1));
    store_->forget_unused();
    if (errors_.estimate.relative <= options.tolerance || !(reason_ = reason_to_stop()).empty()) break;
    if (is_steady())
      earlier.emplace(simulation_->space().dofs, simulation_->at(model().problem.steady_time, {}).u);
    const Refinement::Change change = refinement_.refine(errors_);
    if (change == Refinement::Change::nothing) {
      reason_ = gains_little;
      break;
    }
    if (change == Refinement::Change::cells) earlier.reset();
    solve_seconds_ += simulation_->solve_seconds();
    factorizations_ += simulation_->factorizations();
  }
  assembly_seconds_ =
      clock.seconds() - solve_seconds_ - simulation_->solve_seconds() - simulation_->assembly_seconds();
}

std::string AdaptiveSolve::reason_to_stop() const {
  if (count(rounds_) == most_rounds) return message("it has had ", most_rounds, " rounds");
  if (has_stalled(rounds_)) return gains_little;
  if (rounds_.back().added_cells == 0) return "";
  // Splitting could go on for hours. It may for as long as a round takes about a second, or the end is in
  // sight.
  constexpr double quick_entries = 1.5e6;
  constexpr double affordable_dofs = 1e5;
  const DofMap& dofs = simulation_->space().dofs;
  double entries = 0;
  for (Index cell = 0; cell < dofs.mesh().cell_count(); ++cell)
    entries += std::pow(dofs.cell_dof_count(cell), 2);
  const double needed = forecast_dofs(rounds_, options_.tolerance);
  if (dofs.mesh().communicator().sum(entries) < quick_entries ||
      needed < std::max(affordable_dofs, 10.0 * static_cast<double>(rounds_.back().dofs)))
    return "";
  const double times = needed / static_cast<double>(rounds_.back().dofs);
  return message("the rest would take ", times > 1000 ? "over 1,000" : message("about ", std::lround(times)),
                 " times the DOFs");
}

void AdaptiveSolve::repeat_warnings() {
  simulation_->repeat_warnings();
  has_warned_ = false;
}

Solution AdaptiveSolve::describe(double time, const Progress& progress) {
  const Mesh& mesh = model().mesh;
  refinement_.follow_outputs();
  const State& state = simulation_->at(time, progress.part(0, 0.3));
  Solution solution = simulation_->describe(state, progress.part(0.3, 0.7));
  const ErrorMap now = is_steady() ? errors_ : simulation_->estimate(state, progress.part(0.7, 1));
  std::string warning;
  if (errors_.estimate.relative > options_.tolerance) {
    warning =
        message(std::setprecision(2), "Tolerance ", options_.tolerance,
                " is out of reach: the estimated error has come down to ", errors_.estimate.relative,
                ", and ", reason_, ". ", refinement_.obstacle().empty() ? "" : refinement_.obstacle() + ". ",
                "The mesh would have to be finer ", worst_place(model(), errors_.estimate),
                ", and wherever else ErrorIndicator is large.");
  } else if (!is_steady() && time > 0 &&
             std::sqrt(share_of_energy(now, least_energy_)) * now.estimate.relative >
                 2 * options_.tolerance) {
    warning = message(
        "At t = ", time, " the estimated error is ", std::setprecision(2), now.estimate.relative,
        ", far above the Tolerance. The orders were chosen from a tenth of the run on. Set EndTime to "
        "at most ten times this time, or raise Order.");
  }
  if (!warning.empty() && !std::exchange(has_warned_, true)) solution.warnings.push_back(warning);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    solution.cell_orders.push_back(simulation_->space().entities.order(mesh.dimension, cell));
  solution.estimate = now.estimate;
  solution.facet_error = whole_.facet_error();
  solution.peak_error = simulation_->peak_error(state, now, solution);
  solution.factorizations += factorizations_;
  solution.assembly_seconds += assembly_seconds_;
  solution.solve_seconds += solve_seconds_;
  solution.rounds = rounds_;
  const std::optional<CellParts>& parts = refinement_.parts();
  return parts ? on_whole_cells(whole_.closed_mesh(), model().metric, {*parts, std::move(solution)})
               : solution;
}

}  // namespace vem
