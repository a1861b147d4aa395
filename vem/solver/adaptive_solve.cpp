#include "vem/solver/adaptive_solve.hpp"

#include <iomanip>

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
    simulation_ = std::make_unique<Simulation>(earlier || options.order > 1
                                                   ? Entities(mesh, edges, orders, options.space)
                                                   : Entities(mesh, 1, options.space),
                                               placed, options, round.part(0, 0.1));
    Simulation& simulation = *simulation_;
    if (earlier) simulation.start_from(earlier->guess(simulation.space().dofs));
    const State& state = simulation.at(model_.problem.steady_time, round.part(0.1, 0.8));
    solve_seconds_ += simulation.solve_seconds();
    ErrorMap errors = simulation.estimate(state, round.part(0.8, 1));
    rounds_.push_back({simulation.unknowns(), errors.estimate.relative, simulation.extremes(state).high,
                       state.balance.inflows});
    if (errors.estimate.relative <= options.tolerance || count(rounds_) == most_rounds ||
        has_stalled(rounds_) || !raise_orders(mesh, edges, errors, options.tolerance, orders)) {
      estimate_ = std::move(errors.estimate);
      break;
    }
    earlier.emplace(simulation.space().dofs, state.u);
  }
  assembly_seconds_ = clock.seconds() - solve_seconds_;
}

Solution AdaptiveSolve::describe(double time, const Progress& progress) {
  const Mesh& mesh = model_.mesh;
  simulation_->repeat_warnings();
  Solution solution = simulation_->describe(simulation_->at(time, {}), progress);
  if (estimate_.relative > options_.tolerance) {
    solution.warnings.push_back(
        message(std::setprecision(2), "Tolerance ", options_.tolerance,
                " is out of reach on this mesh: higher orders have brought the estimated error to ",
                estimate_.relative, " and gain little more. The mesh must be finer ",
                worst_place(model_, estimate_), ", and wherever else ErrorIndicator is large."));
  }
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    solution.cell_orders.push_back(simulation_->space().entities.order(mesh.dimension, cell));
  solution.estimate = estimate_;
  solution.factorizations += count(rounds_) - 1;
  solution.assembly_seconds = assembly_seconds_;
  solution.solve_seconds = solve_seconds_;
  solution.rounds = rounds_;
  return solution;
}

}  // namespace vem
