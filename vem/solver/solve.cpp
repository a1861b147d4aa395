#include "vem/solver/solve.hpp"

#include <algorithm>
#include <map>

#include <iomanip>
#include "vem/base/stopwatch.hpp"
#include "vem/linear/petsc_solver.hpp"
#include "vem/problem/placed_problem.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/results/solution_field.hpp"
#include "vem/results/split_solution.hpp"
#include "vem/solver/adaptive_solve.hpp"
#include "vem/solver/checks.hpp"
#include "vem/solver/settings.hpp"
#include "vem/solver/simulation.hpp"

namespace vem {
namespace {

constexpr double large_error = 0.2;

/// Roughly.
double bytes_of(const Solution& whole) {
  const Solution& solution = in_detail(whole);
  const auto sum = [](const auto&... lists) {
    return (static_cast<double>(lists.size() * sizeof(*lists.data())) + ...);
  };
  const CellPolynomials& polynomials = solution.polynomials;
  return sizeof(Solution) + solution.field->bytes() +
         2 * sum(solution.cell_fluxes, solution.cell_vertices.values) +
         sum(solution.vertex_values, polynomials.frames, polynomials.coefficients, polynomials.fluxes,
             solution.boundary.values, solution.boundary.fluxes);
}

}  // namespace

class Solver::Stepper {
 public:
  Stepper(const Mesh& mesh, Settings settings)
      : settings_(std::move(settings)),
        options_(settings_.options),
        placed_(mesh, settings_.problem),
        model_(placed_.model()),
        warnings_(placed_.warnings()) {
    if (options_.tolerance == 0)
      simulation_ = std::make_unique<Simulation>(Entities(model_.mesh, options_.order, options_.space),
                                                 placed_, options_, options_.progress);
    setup_seconds_ = clock_.seconds();
  }

  bool change(Settings asked) {
    const auto differs = [&](Settings (*part)(Settings)) {
      return model_.mesh.communicator().any(part(asked) != part(settings_));
    };
    if (differs(what_the_pattern_depends_on)) return false;
    const bool has_new_matrix = differs(what_the_matrix_depends_on);
    const Stopwatch clock;
    const bool has_new_loads = differs(what_the_solution_depends_on);
    const bool has_new_source = has_new_loads && differs(what_the_source_depends_on);
    settings_ = std::move(asked);
    placed_.take_loads(settings_.problem);
    warnings_ = placed_.warnings();
    has_warned_of_error_ = has_warned_of_facets_ = false;
    solutions_.clear();
    if (simulation_ && has_new_loads) {
      has_new_matrix ? simulation_->change_coefficients() : simulation_->change_loads(has_new_source);
      setup_seconds_ = clock.seconds();
    }
    if (simulation_) simulation_->repeat_warnings();
    if (adaptive_) adaptive_->repeat_warnings();
    return true;
  }

  [[nodiscard]] std::vector<Index> joined_faces() const { return placed_.joined_faces(); }

  [[nodiscard]] double time_of(int step) const {
    return model_.problem.end_time * (static_cast<double>(step) / options_.time_steps);
  }

  Solution at_time(double time, const Progress& progress) {
    const double end_time = model_.problem.end_time;
    time = !is_heat() ? model_.problem.steady_time : time > 0 ? std::min(time, end_time) : 0;
    if (is_heat() && options_.time_scheme != TimeScheme::adaptive)
      time = time_of(static_cast<int>(std::lround(time / end_time * options_.time_steps)));
    if (const auto saved = solutions_.find(time); saved != solutions_.end()) return saved->second;
    Solution solution = options_.tolerance > 0 ? to_tolerance(time, progress) : at_one_order(time, progress);
    solution.assembly_seconds += setup_seconds_;
    solution.time = time;

    warn_of_facets(solution);

    if (is_heat()) save(time, solution);
    const std::vector<std::string> of_rows = std::exchange(warnings_, {});
    solution.warnings.insert(solution.warnings.begin(), of_rows.begin(), of_rows.end());
    return solution;
  }

 private:
  [[nodiscard]] bool is_heat() const { return model_.problem.equation == Equation::heat; }

  void warn_of_facets(Solution& solution) {
    constexpr double least_error = 1e-4;
    if (!solution.estimate || (is_heat() && solution.time == 0)) return;
    const bool misses_tolerance = options_.tolerance > 0 && solution.facet_error > options_.tolerance;
    // The estimate is good to a factor of 2, and at the corners between facets it counts their own error too.
    if (!misses_tolerance && solution.facet_error <= std::max(least_error, solution.estimate->relative / 2))
      return;
    if (std::exchange(has_warned_of_facets_, true)) return;
    solution.warnings.push_back(
        message(std::setprecision(2), "Flat facets stand for curved surfaces here, and lose ",
                100 * solution.facet_error, "% of the volume or area (FacetError). That outweighs ",
                misses_tolerance ? "the Tolerance" : "the estimated error in its effect on temperatures",
                ", and no Order can make up for it. Mesh with second-order cells, or more finely along the "
                "curved faces."));
  }

  void save(double time, const Solution& solution) {
    const Communicator& communicator = model_.mesh.communicator();
    if (history_bytes_ == 0) history_bytes_ = memory_for_history(options_, communicator);
    if (count(solutions_) + 1 < history_bytes_ / communicator.max(bytes_of(solution)))
      (solutions_[time] = solution).warnings.clear();
  }

  Solution to_tolerance(double time, const Progress& progress) {
    if (!adaptive_) adaptive_ = std::make_unique<AdaptiveSolve>(placed_, options_, progress.part(0, 0.9));
    return adaptive_->describe(time, progress.part(0.9, 1));
  }

  Solution at_one_order(double time, const Progress& progress) {
    const State& state = simulation_->at(time, progress.part(0, 0.75));
    Solution solution = simulation_->describe(state, progress.part(0.75, 0.88));
    solution.facet_error = placed_.facet_error();
    if (!options_.estimate_error) return solution;
    ErrorMap errors = simulation_->estimate(state, progress.part(0.88, 1));
    solution.peak_error = simulation_->peak_error(state, errors, solution);
    const ErrorEstimate& estimate = solution.estimate.emplace(std::move(errors.estimate));
    if (estimate.relative > large_error && !(is_heat() && time == 0) &&
        !std::exchange(has_warned_of_error_, true)) {
      solution.warnings.push_back(message(
          "The error in the heat flux is estimated at ", std::lround(100 * estimate.relative), "%",
          is_heat() ? message(" at t = ", time) : "", ", and is largest ", worst_place(model_, estimate),
          ". Raise Order, ", "set a Tolerance, or use a finer mesh there."));
    }
    return solution;
  }

  Stopwatch clock_;
  Settings settings_;
  const SolveOptions& options_;
  PlacedProblem placed_;
  const Model& model_;
  /// Those of the set-up, until the next solution takes them.
  std::vector<std::string> warnings_;
  /// Null with a tolerance, for which each round makes its own.
  std::unique_ptr<Simulation> simulation_;
  std::unique_ptr<AdaptiveSolve> adaptive_;
  double history_bytes_ = 0;
  std::map<double, Solution> solutions_;
  double setup_seconds_ = 0;
  bool has_warned_of_error_ = false;
  bool has_warned_of_facets_ = false;
};

Solver::Solver(const Mesh& mesh, Problem problem, SolveOptions options) : mesh_(mesh) {
  check_options(problem, options);
  if (mesh.communicator().distributed()) require_petsc("A solve on several ranks", "Run on one rank");

  check_exact_solution(mesh, problem);
  stepper_ = std::make_unique<Stepper>(mesh, Settings{std::move(problem), std::move(options)});
}

Solver::~Solver() = default;

bool Solver::change(const Problem& problem, const SolveOptions& options) {
  check_options(problem, options);
  check_exact_solution(mesh_, problem);
  return stepper_->change({problem, options});
}

Solution Solver::at_step(int step, const Progress& progress) {
  return stepper_->at_time(stepper_->time_of(step), progress);
}

Solution Solver::at_time(double time, const Progress& progress) { return stepper_->at_time(time, progress); }

std::vector<Index> Solver::joined_faces() const { return stepper_->joined_faces(); }

Preview preview_boundary(const Mesh& mesh, Problem problem) {
  for (BoundaryCondition& row : problem.boundary_conditions)
    row = {row.where, row.type, row.bridges() ? row.value : "0", "0"};
  for (Material& row : problem.materials) row = {row.where};
  refuse_temperature_where_unknown(problem);
  const PlacedProblem placed(mesh, std::move(problem));
  return {BoundaryParts(placed.model(), placed.selection()).faces, placed.warnings(), placed.joined_faces()};
}

Solution solve(const Mesh& mesh, const Problem& problem, const SolveOptions& options) {
  SolveOptions setup = options;
  setup.progress = options.progress.part(0, 0.1);
  return Solver(mesh, problem, setup).at_step(options.time_steps, options.progress.part(0.1, 1));
}

}  // namespace vem
