#include "vem/solver/solve.hpp"

#include <algorithm>
#include <map>

#include "vem/base/stopwatch.hpp"
#include "vem/linear/petsc_solver.hpp"
#include "vem/problem/placed_problem.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/solver/adaptive_solve.hpp"
#include "vem/solver/fingerprint.hpp"
#include "vem/solver/time_march.hpp"

namespace vem {
namespace {

constexpr double large_error = 0.2;

/// What the saved states of a heat run may take, and its saved solutions too. The same on all ranks.
double memory_for_history(const SolveOptions& options, const Communicator& communicator) {
  constexpr double most_bytes = 500e6;
  return communicator.min(std::min(most_bytes, memory_for_solve(options, communicator) / 16));
}

/// Roughly.
double bytes_of(const Solution& solution) {
  const auto sum = [](const auto&... lists) {
    return (static_cast<double>(lists.size() * sizeof(*lists.data())) + ...);
  };
  const CellPolynomials& polynomials = solution.polynomials;
  return sizeof(Solution) + 2 * sum(solution.cell_fluxes, solution.cell_vertices.values) +
         sum(solution.vertex_values, polynomials.frames, polynomials.coefficients, polynomials.fluxes,
             solution.boundary.values, solution.boundary.fluxes);
}

/// Leaves out the gaps, and says which copy of its vertices each cell has.
void close_contacts(const Mesh& opened, Index cells, Solution& solution) {
  const auto shorten = [&](auto&... by_cell) {
    (by_cell.resize(std::min<std::size_t>(by_cell.size(), cells)), ...);
  };
  shorten(solution.cell_means, solution.cell_fluxes, solution.cell_orders, solution.left_out_cells);
  if (solution.errors) shorten(solution.errors->cell_l2, solution.errors->cell_h1);
  if (solution.estimate) shorten(solution.estimate->cells);
  for (Index cell = 0; cell < cells; ++cell) solution.cell_vertices.push_back(opened.cell_vertices[cell]);
}

void refuse_temperature_where_unknown(const Problem& problem) {
  const auto refuse = [](const std::string& property, const std::string& text) {
    if (!mentions_temperature(text)) return;
    fail(property, " uses T(), which only a conductivity, capacity, source, reaction, heat flux, ambient or ",
         "coefficient may.");
  };
  if (problem.equation == Equation::heat) refuse("InitialValue", problem.initial_value);
  if (!problem.insulates_the_rest()) refuse("BoundaryValue", problem.boundary_value);
  refuse("ExactSolution", problem.exact_solution);
  for (const std::string& text : problem.exact_gradient) refuse("ExactGradient", text);
  for (Index row = 0; row < count(problem.boundary_conditions); ++row) {
    const BoundaryCondition& condition = problem.boundary_conditions[row];
    refuse(row_property(row, "where"), condition.where);
    if (condition.type == BoundaryType::dirichlet) refuse(row_property(row, "value"), condition.value);
  }
  for (Index row = 0; row < count(problem.materials); ++row)
    refuse(material_property(row, "where"), problem.materials[row].where);
}

}  // namespace

class Solver::Stepper {
 public:
  Stepper(const Mesh& mesh, Problem problem, SolveOptions options)
      : fingerprint_(problem, options),
        options_(std::move(options)),
        placed_(mesh, std::move(problem)),
        problem_(placed_.problem()),
        mesh_(placed_.mesh()),
        warnings_(placed_.warnings()) {
    if (options_.tolerance == 0) {
      discrete_.emplace(Entities(mesh_, options_.order, options_.space), problem_, placed_.selection(),
                        options_, mass_factor(problem_, options_), options_.progress);
    }
    setup_seconds_ = clock_.seconds();
  }

  bool change(const Problem& problem, const SolveOptions& options) {
    Fingerprint asked(problem, options);
    if (asked.matrix != fingerprint_.matrix) return false;
    const Stopwatch clock;
    options_ = options;
    placed_.take_loads(problem);
    warnings_ = placed_.warnings();
    has_warned_of_error_ = false;
    solutions_.clear();
    if (discrete_ && (asked.source != fingerprint_.source || asked.values != fingerprint_.values)) {
      discrete_->change_loads(asked.source != fingerprint_.source);
      march_.reset();
      is_solved_ = false;
      setup_seconds_ = clock.seconds();
    }
    if (discrete_) discrete_->repeat_warnings();
    fingerprint_ = std::move(asked);
    return true;
  }

  Solution at_step(int step, const Progress& progress) {
    const bool is_heat = problem_.equation == Equation::heat;
    step = is_heat ? std::clamp(step, 0, options_.time_steps) : 0;
    if (const auto saved = solutions_.find(step); saved != solutions_.end()) return saved->second;
    Solution solution = options_.tolerance > 0 ? to_tolerance(progress)
                        : is_heat              ? in_time(step, progress)
                                               : steady(progress);
    solution.assembly_seconds += setup_seconds_;
    if (placed_.is_opened()) close_contacts(mesh_, solid_cell_count(mesh_, problem_), solution);
    if (is_heat && count(solutions_) + 1 < history_bytes_ / mesh_.communicator().max(bytes_of(solution)))
      (solutions_[step] = solution).warnings.clear();
    const std::vector<std::string> of_rows = std::exchange(warnings_, {});
    solution.warnings.insert(solution.warnings.begin(), of_rows.begin(), of_rows.end());
    return solution;
  }

 private:
  Solution to_tolerance(const Progress& progress) {
    if (!adaptive_) adaptive_.emplace(mesh_, problem_, placed_.selection(), options_, progress.part(0, 0.9));
    return adaptive_->describe(progress.part(0.9, 1));
  }

  Solution steady(const Progress& progress) {
    if (!std::exchange(is_solved_, true))
      steady_ = discrete_->solve(problem_.steady_time, {}, progress.part(0, 0.75), steady_.u);
    return describe(problem_.steady_time, steady_, progress);
  }

  Solution in_time(int step, const Progress& progress) {
    if (!march_) {
      history_bytes_ = memory_for_history(options_, mesh_.communicator());
      march_.emplace(*discrete_, problem_, options_, history_bytes_);
    }
    return describe(march_->time_of(step), march_->at(step, progress.part(0, 0.75)), progress);
  }

  Solution describe(double time, const State& state, const Progress& progress) {
    Solution solution = discrete_->describe(time, state, progress.part(0.75, 0.88));
    if (!options_.estimate_error) return solution;
    solution.estimate = discrete_->estimate(time, state, progress.part(0.88, 1)).estimate;
    const bool is_heat = problem_.equation == Equation::heat;
    if (solution.estimate->relative > large_error && !(is_heat && time == 0) &&
        !std::exchange(has_warned_of_error_, true)) {
      solution.warnings.push_back(message("The error in the heat flux is estimated at ",
                                          std::lround(100 * solution.estimate->relative), "%",
                                          is_heat ? message(" at t = ", time) : "", ", and is largest ",
                                          worst_place(mesh_, problem_, *solution.estimate), ". Raise Order, ",
                                          is_heat ? "" : "set a Tolerance, ", "or use a finer mesh there."));
    }
    return solution;
  }

  Stopwatch clock_;
  Fingerprint fingerprint_;
  SolveOptions options_;
  PlacedProblem placed_;
  const Problem& problem_;
  const Mesh& mesh_;
  /// Those of the set-up, until the next solution takes them.
  std::vector<std::string> warnings_;
  /// Empty with a tolerance, for which each round makes its own.
  std::optional<DiscreteProblem> discrete_;
  std::optional<AdaptiveSolve> adaptive_;
  /// After a change of loads, the first guess.
  State steady_;
  bool is_solved_ = false;
  std::optional<TimeMarch> march_;
  double history_bytes_ = 0;
  std::map<int, Solution> solutions_;
  double setup_seconds_ = 0;
  bool has_warned_of_error_ = false;
};

void check_options(const Problem& problem, const SolveOptions& options) {
  const auto require = [](std::string_view property, int value, int low, int high) {
    if (value < low || value > high)
      fail(property, " is ", value, ". Choose a value from ", low, " to ", high, ".");
  };
  require("Order", options.order, 1, highest_order);
  require("QuadratureDegree", options.quadrature_degree, 0, highest_quadrature_degree);
  if (options.mass_matrix == MassMatrix::lumped && options.order > 1)
    fail("MassMatrix \"Lumped\" needs Order 1, and Order is ", options.order, ". Change one of them.");
  if (!(options.tolerance >= 0 && options.tolerance < 1))
    fail("Tolerance is ", options.tolerance,
         ". Choose a relative error below 1, such as 0.01 for 1%, or 0 for none.");
  if (options.tolerance > 0 && options.mass_matrix == MassMatrix::lumped)
    fail("MassMatrix \"Lumped\" needs Order 1, and a Tolerance raises it. Change one of them.");
  refuse_temperature_where_unknown(problem);
  if (problem.equation != Equation::heat) return;
  if (options.tolerance > 0) {
    fail(
        "Tolerance is for steady problems, since the error of a heat run moves with time. Set it to 0, turn "
        "EstimateError on, and raise Order until the estimate is small at the times that matter.");
  }
  require("TimeSteps", options.time_steps, 1, most_time_steps);
  if (!(problem.end_time > 0) || std::isinf(problem.end_time))
    fail("EndTime is ", problem.end_time, ". Choose a positive value.");
}

Solver::Solver(const Mesh& mesh, Problem problem, SolveOptions options) : mesh_(mesh) {
  check_options(problem, options);
  if (mesh.communicator().distributed()) require_petsc("A solve on several ranks", "Run on one rank");
  if (options.linear_solver == LinearSolverChoice::iterative)
    require_petsc("LinearSolver \"Iterative\"", "Choose \"Direct\"");
  check_exact_solution(mesh, problem);
  stepper_ = std::make_unique<Stepper>(mesh, std::move(problem), std::move(options));
}

Solver::~Solver() = default;

bool Solver::change(const Problem& problem, const SolveOptions& options) {
  check_options(problem, options);
  check_exact_solution(mesh_, problem);
  return stepper_->change(problem, options);
}

Solution Solver::at_step(int step, const Progress& progress) { return stepper_->at_step(step, progress); }

Preview preview_boundary(const Mesh& mesh, Problem problem) {
  for (BoundaryCondition& row : problem.boundary_conditions) row.value = row.coefficient = "0";
  for (Material& row : problem.materials) row = {row.where};
  refuse_temperature_where_unknown(problem);
  const PlacedProblem placed(mesh, std::move(problem));
  return {BoundaryParts(placed.mesh(), placed.problem(), placed.selection()).faces, placed.warnings()};
}

Solution solve(const Mesh& mesh, const Problem& problem, const SolveOptions& options) {
  SolveOptions setup = options;
  setup.progress = options.progress.part(0, 0.1);
  return Solver(mesh, problem, setup).at_step(options.time_steps, options.progress.part(0.1, 1));
}

}  // namespace vem
