#include "vem/solver/solve.hpp"

#include <algorithm>
#include <map>

#include "vem/base/stopwatch.hpp"
#include "vem/linear/petsc_solver.hpp"
#include "vem/problem/axis.hpp"
#include "vem/problem/opened_mesh.hpp"
#include "vem/results/postprocess.hpp"
#include "vem/solver/adaptive_solve.hpp"
#include "vem/solver/discrete_problem.hpp"

namespace vem {
namespace {

// Going back in time starts from the nearest of this many saved steps.
constexpr int checkpoints = 8;
constexpr double large_error = 0.2;

/// a x + b y
std::vector<double> blend(double a, const std::vector<double>& x, double b, const std::vector<double>& y) {
  std::vector<double> result(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) result[i] = a * x[i] + b * y[i];
  return result;
}

State midway(const State& a, const State& b) {
  const HeatBalance balance{
      blend(0.5, a.balance.inflows, 0.5, b.balance.inflows), (a.balance.source + b.balance.source) / 2,
      (a.balance.reaction + b.balance.reaction) / 2, (a.balance.storage + b.balance.storage) / 2,
      blend(0.5, a.balance.contacts, 0.5, b.balance.contacts)};
  return {blend(0.5, a.u, 0.5, b.u), balance, std::max(a.residual, b.residual),
          blend(0.5, a.rate, 0.5, b.rate), a.iterations + b.iterations};
}

double mass_factor(const Problem& problem, const SolveOptions& options) {
  if (problem.equation == Equation::poisson) return 0;
  return (options.time_scheme == TimeScheme::bdf2 ? 1.5 : 1) * options.time_steps / problem.end_time;
}

/// Fills the members of the problem that are the solver's, but for the gaps. Returns warnings.
std::vector<std::string> complete(const Mesh& mesh, Problem& problem) {
  if (problem.axisymmetric) check_section(mesh);
  problem.temperature = std::make_shared<decltype(problem.temperature)::element_type>();
  return place_materials(mesh, problem);
}

/// Leaves out the gaps, and says which copy of its vertices each cell has.
void close_contacts(const Mesh& opened, Index cells, Solution& solution) {
  const auto shorten = [&](auto&... by_cell) {
    (by_cell.resize(std::min<std::size_t>(by_cell.size(), cells)), ...);
  };
  shorten(solution.cell_means, solution.cell_fluxes, solution.cell_orders);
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
      : problem_(std::move(problem)),
        options_(std::move(options)),
        warnings_(complete(mesh, problem_)),
        opened_(problem_.has_rows(BoundaryType::contact) ? std::make_unique<OpenedMesh>(mesh, problem_)
                                                         : nullptr),
        mesh_(opened_ ? opened_->mesh : mesh),
        selection_(mesh_, problem_) {
    if (opened_) warnings_.insert(warnings_.end(), opened_->warnings.begin(), opened_->warnings.end());
    warnings_.insert(warnings_.end(), selection_.warnings.begin(), selection_.warnings.end());
    if (options_.tolerance == 0) {
      discrete_.emplace(Entities(mesh_, options_.order, options_.space), problem_, selection_, options_,
                        mass_factor(problem_, options_), options_.progress);
    }
    setup_seconds_ = clock_.seconds();
  }

  Solution at_step(int step, const Progress& progress) {
    Solution solution = discrete_ ? at_one_order(step, progress)
                                  : solve_to_tolerance(mesh_, problem_, selection_, options_, progress);
    solution.assembly_seconds += setup_seconds_;
    if (opened_) close_contacts(mesh_, solid_cell_count(mesh_, problem_), solution);
    const std::vector<std::string> of_rows = std::exchange(warnings_, {});
    solution.warnings.insert(solution.warnings.begin(), of_rows.begin(), of_rows.end());
    return solution;
  }

 private:
  struct Moment {
    int step = none;
    State state;
    /// The DOFs a step earlier, for BDF2.
    std::vector<double> before;
  };

  [[nodiscard]] double time_of(double step) const { return problem_.end_time * (step / options_.time_steps); }

  Solution at_one_order(int step, const Progress& progress) {
    const Progress solving = progress.part(0, 0.75);
    double time = problem_.steady_time;
    if (problem_.equation == Equation::heat) {
      step = std::clamp(step, 0, options_.time_steps);
      time = time_of(step);
      march_to(step, solving);
    } else if (now_.step == none) {
      now_ = {0, discrete_->solve(time, {}, solving)};
    }
    Solution solution = discrete_->describe(time, now_.state, progress.part(0.75, 0.88));
    if (!options_.estimate_error) return solution;
    solution.estimate = discrete_->estimate(time, now_.state, progress.part(0.88, 1)).estimate;
    const bool is_initial = problem_.equation == Equation::heat && step == 0;
    if (solution.estimate->relative > large_error && !is_initial &&
        !std::exchange(has_warned_of_error_, true)) {
      solution.warnings.push_back(message(
          "The error in the heat flux is estimated at ", std::lround(100 * solution.estimate->relative), "%",
          problem_.equation == Equation::heat ? message(" at t = ", time) : "", ", and is largest ",
          worst_place(mesh_, problem_, *solution.estimate), ". Raise Order, ",
          problem_.equation == Equation::heat ? "" : "set a Tolerance, ", "or use a finer mesh there."));
    }
    return solution;
  }

  void march_to(int step, const Progress& progress) {
    const double start_share = now_.step == none ? 0.3 : 0;
    if (now_.step == none) saved_[0] = now_ = {0, discrete_->initial_state(progress.part(0, start_share))};
    const Moment& nearest = std::prev(saved_.upper_bound(step))->second;
    if (step < now_.step || nearest.step > now_.step) now_ = nearest;
    const Progress marching = progress.part(start_share, 1);
    for (int done = 0, steps = step - now_.step; done < steps; ++done) {
      const Progress one_step = marching.part(static_cast<double>(done) / steps, (done + 1.0) / steps);
      one_step.report(0);
      State next = advance(one_step);
      now_ = {now_.step + 1, std::move(next),
              options_.time_scheme == TimeScheme::bdf2 ? std::move(now_.state.u) : std::vector<double>()};
      if (now_.step % (options_.time_steps / checkpoints + 1) == 0) saved_.try_emplace(now_.step, now_);
    }
  }

  State advance(const Progress& progress) {
    const double time = time_of(now_.step + 1);
    if (options_.time_scheme == TimeScheme::backward_euler)
      return discrete_->solve(time, now_.state.u, progress);
    if (now_.step > 0)
      return discrete_->solve(time, blend(4.0 / 3, now_.state.u, -1.0 / 3, now_.before), progress);
    // BDF2's matrix is that of a backward Euler step two thirds as long. The first step lies midway between
    // two of those, which keeps the order and needs no second factorisation.
    const State early = discrete_->solve(time_of(2.0 / 3), now_.state.u, progress.part(0, 0.5));
    State state = midway(early, discrete_->solve(time_of(4.0 / 3), early.u, progress.part(0.5, 1)));
    discrete_->impose_dirichlet(time, state.u);
    return state;
  }

  Stopwatch clock_;
  Problem problem_;
  SolveOptions options_;
  /// Those of the set-up, until the first solution takes them.
  std::vector<std::string> warnings_;
  std::unique_ptr<OpenedMesh> opened_;
  const Mesh& mesh_;
  RowSelection selection_;
  /// Empty with a tolerance, for which each round makes its own.
  std::optional<DiscreteProblem> discrete_;
  double setup_seconds_ = 0;
  bool has_warned_of_error_ = false;
  Moment now_;
  std::map<int, Moment> saved_;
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

Solver::Solver(const Mesh& mesh, Problem problem, SolveOptions options) {
  check_options(problem, options);
  if (mesh.communicator().distributed()) require_petsc("A solve on several ranks", "Run on one rank");
  if (options.linear_solver == LinearSolverChoice::iterative)
    require_petsc("LinearSolver \"Iterative\"", "Choose \"Direct\"");
  check_exact_solution(mesh, problem);
  stepper_ = std::make_unique<Stepper>(mesh, std::move(problem), std::move(options));
}

Solver::~Solver() = default;

Solution Solver::at_step(int step, const Progress& progress) { return stepper_->at_step(step, progress); }

Solution solve(const Mesh& mesh, const Problem& problem, const SolveOptions& options) {
  SolveOptions setup = options;
  setup.progress = options.progress.part(0, 0.1);
  return Solver(mesh, problem, setup).at_step(options.time_steps, options.progress.part(0.1, 1));
}

}  // namespace vem
