#include "vem/solver/adaptive_solve.hpp"

#include <iomanip>

#include <numeric>
#include "vem/base/stopwatch.hpp"
#include "vem/solver/earlier_solution.hpp"
#include "vem/solver/raise_orders.hpp"

namespace vem {
namespace {

constexpr int most_rounds = 12;

/// Whether the last two rounds have gained next to nothing, as when rounding or rough data is all that is
/// left.
bool has_stalled(std::span<const Round> rounds) {
  constexpr double least_gain = 0.9;
  return rounds.size() > 2 && rounds.back().estimate > least_gain * rounds[rounds.size() - 3].estimate;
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
  least_energy_ = 0;
  for (const double time : times) {
    const Progress part = progress.part(1.0 * count(maps) / count(times), (count(maps) + 1.0) / count(times));
    const State& state = simulation_->at(time, part.part(0, 0.8));
    maps.push_back(simulation_->estimate(state, part.part(0.8, 1)));
    least_energy_ = std::max(least_energy_, 0.01 * maps.back().total);
    round.peak = std::max(round.peak, simulation_->extremes(state).high);
    round.inflows = state.balance.inflows;
  }
  ErrorMap worst = worst_of(model_.mesh, std::move(maps), least_energy_);
  round.estimate = worst.estimate.relative;
  rounds_.push_back(round);
  return worst;
}

AdaptiveSolve::AdaptiveSolve(const PlacedProblem& placed, const SolveOptions& options,
                             const Progress& progress)
    : model_(placed.model()), options_(options) {
  const Stopwatch clock;
  const Mesh& mesh = model_.mesh;
  const Edges edges = find_edges(mesh);
  std::vector<std::uint8_t> orders(edges.ends.size(), options.order);
  std::optional<EarlierSolution> earlier;
  for (Progress rest = progress;; rest = rest.part(0.4, 1)) {
    const Progress round = rest.part(0, 0.4);
    simulation_.reset();
    simulation_ = std::make_unique<Simulation>(!rounds_.empty() || options.order > 1
                                                   ? Entities(mesh, edges, orders, options.space)
                                                   : Entities(mesh, 1, options.space),
                                               placed, options, round.part(0, 0.1));
    if (earlier) simulation_->start_from(earlier->guess(simulation_->space().dofs));
    ErrorMap errors = survey(round.part(0.1, 1));
    if (errors.estimate.relative <= options.tolerance || count(rounds_) == most_rounds ||
        has_stalled(rounds_) || !raise_orders(mesh, edges, errors, options.tolerance, orders)) {
      estimate_ = std::move(errors.estimate);
      break;
    }
    solve_seconds_ += simulation_->solve_seconds();
    factorizations_ += simulation_->factorizations();
    if (is_steady())
      earlier.emplace(simulation_->space().dofs, simulation_->at(model_.problem.steady_time, {}).u);
  }
  assembly_seconds_ =
      clock.seconds() - solve_seconds_ - simulation_->solve_seconds() - simulation_->assembly_seconds();
}

void AdaptiveSolve::repeat_warnings() {
  simulation_->repeat_warnings();
  has_warned_ = false;
}

Solution AdaptiveSolve::describe(double time, const Progress& progress) {
  const Mesh& mesh = model_.mesh;
  const State& state = simulation_->at(time, progress.part(0, 0.3));
  Solution solution = simulation_->describe(state, progress.part(0.3, 0.7));
  const ErrorMap now =
      is_steady() ? ErrorMap{estimate_} : simulation_->estimate(state, progress.part(0.7, 1));
  std::string warning;
  if (estimate_.relative > options_.tolerance) {
    warning = message(std::setprecision(2), "Tolerance ", options_.tolerance,
                      " is out of reach on this mesh: higher orders have brought the estimated error to ",
                      estimate_.relative, " and gain little more. The mesh must be finer ",
                      worst_place(model_, estimate_), ", and wherever else ErrorIndicator is large.");
  } else if (!is_steady() && time > 0 &&
             std::sqrt(share_of_energy(now, least_energy_)) * now.estimate.relative >
                 2 * options_.tolerance) {
    warning =
        message("At t = ", time, " the estimated error is ", std::setprecision(2), now.estimate.relative,
                ", far above the Tolerance. The orders were chosen at each tenth of the run. Set EndTime to "
                "at most ten times this time, or raise Order.");
  }
  if (!warning.empty() && !std::exchange(has_warned_, true)) solution.warnings.push_back(warning);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    solution.cell_orders.push_back(simulation_->space().entities.order(mesh.dimension, cell));
  solution.estimate = now.estimate;
  solution.factorizations += factorizations_;
  solution.assembly_seconds += assembly_seconds_;
  solution.solve_seconds += solve_seconds_;
  solution.rounds = rounds_;
  return solution;
}

}  // namespace vem
