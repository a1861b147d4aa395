// Times the core library alone, and the baselines that need its insides. bench.py runs it and reads one line
// of JSON.
//
//   bench_core metis MESH           one k-way call with the paper's options
//   bench_core solve MESH ORDER     reading the grid, assembly and solve, as VEMSolve does them
//   bench_core ldlt MESH ORDER      Eigen's SimplicialLDLT on our own matrix
//   bench_core stream MESH ORDER    the bytes a second of the iteration, and of a STREAM triad
//   bench_core step MESH ORDER      one heat step, and one forward and back substitution
#include <Eigen/SparseCholesky>
#include <iostream>

#include "tests/support/meshes.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/methods.hpp"
#include "vem/base/stopwatch.hpp"
#include "vem/equation/heat_equation.hpp"
#include "vem/equation/ordering.hpp"
#include "vem/equation/vertex_extension.hpp"
#include "vem/linear/cholesky_solver.hpp"
#include "vem/linear/conjugate_gradients.hpp"
#include "vem/mesh/partition.hpp"
#include "vem/problem/placed_problem.hpp"

namespace vem::test {
namespace {

using Figures = std::map<std::string, double>;

Problem problem_without_errors(int dimension) { return {.source = bubble_problem(dimension).source}; }

/// The assembled matrix of a problem, with all that it refers to.
struct Assembled {
  Assembled(const Mesh& mesh, const Problem& problem, const SolveOptions& options)
      : placed(mesh, problem),
        space(Entities(mesh, options.order, options.space), placed.selection()),
        equation(space, {space.dofs, placed.model(), placed.selection(), options}, {}) {
    equation.move_to(0, {});
  }

  PlacedProblem placed;
  DiscreteSpace space;
  HeatEquation equation;
};

Figures time_metis(const Mesh& mesh) {
  const FineMesh fine(mesh, {});
  const Groups groups(mesh.cell_count());
  // The cells in the order of the file, as the paper gives them to METIS.
  std::vector<Index> order(mesh.cell_count());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) order[fine.input_cells[cell]] = cell;
  std::vector<Index> places(mesh.cell_count(), none);
  const Graph graph = subgraph(quality_graph(fine, groups, {}), order, places);
  const Stopwatch clock;
  partition(graph, mesh.cell_count() / 5, Partitioner::contiguous_k_way, 1);
  return {{"seconds", clock.seconds()}};
}

Figures time_solve(vtkUnstructuredGrid& grid, int order) {
  const Stopwatch clock;
  const Mesh mesh = read_grid(grid);
  const double reading = clock.seconds();
  const Solution solution = solve(mesh, problem_without_errors(mesh.dimension), {.order = order});
  return {{"assembly_seconds", reading + solution.assembly_seconds},
          {"seconds", clock.seconds()},
          {"dofs", solution.dofs},
          {"iterations", solution.iterations}};
}

Figures time_ldlt(const Mesh& mesh, int order) {
  const Stopwatch clock;
  const SolveOptions options{.order = order};
  const Assembled assembled(mesh, problem_without_errors(mesh.dimension), options);
  const double assembly = clock.seconds();
  const Index size = assembled.space.dofs.free_size();
  const Pattern& pattern = assembled.equation.operators().stiffness.pattern();
  const Eigen::Map<const Eigen::SparseMatrix<double>> matrix(
      size, size, pattern.starts[size], pattern.starts.data(), pattern.columns.data(),
      assembled.equation.operators().stiffness.values().data());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>, Eigen::Upper> factor(matrix);
  const Eigen::VectorXd u =
      factor.solve(Eigen::Map<const Eigen::VectorXd>(assembled.equation.operators().source.data(), size));
  return {{"assembly_seconds", assembly}, {"seconds", clock.seconds()}, {"largest", u.maxCoeff()}};
}

Figures time_step(const Mesh& mesh, int order) {
  constexpr int steps = 20;
  constexpr int trials = 3;
  const Problem problem{.equation = Equation::heat};
  const SolveOptions options{
      .order = order, .linear_solver = LinearSolverChoice::direct, .time_steps = 100 * steps};
  const Assembled assembled(mesh, problem, options);
  CholeskySolver cholesky(
      assembled.equation.operators().stiffness,
      mesh.dimension == 3 && order > 1 ? dissection_order(assembled.space.dofs) : std::vector<Index>());
  cholesky.factorize();
  std::vector<double> u(assembled.space.dofs.free_size());
  Solver solver(mesh, problem, options);
  solver.at_step(1);
  Figures best{{"seconds", HUGE_VAL}, {"substitution_seconds", HUGE_VAL}};
  for (int trial = 1; trial <= trials; ++trial) {
    const Stopwatch substituting;
    for (int step = 0; step < steps; ++step)
      cholesky.solve(std::span(assembled.equation.operators().source).first(u.size()), u, {});
    best["substitution_seconds"] = std::min(best["substitution_seconds"], substituting.seconds() / steps);
    const Stopwatch stepping;
    solver.at_step(1 + trial * steps);
    best["seconds"] = std::min(best["seconds"], stepping.seconds() / steps);
  }
  return best;
}

double triad_bytes_a_second() {
  constexpr Index size = 20'000'000;
  std::array<std::vector<double>, 3> lists;
  for (std::vector<double>& list : lists) assign_large(list, size, 1.0);
  double best = 0;
  for (int trial = 0; trial < 5; ++trial) {
    const Stopwatch clock;
    parallel_for(size, 1 << 17,
                 [a = lists[0].data(), b = lists[1].data(), c = lists[2].data()](Index i, int /*thread*/) {
                   a[i] = b[i] + 3 * c[i];
                 });
    best = std::max(best, 3.0 * sizeof(double) * size / clock.seconds());
  }
  return best;
}

/// For orders 2 and 3, at which tetrahedra have no moments of their own.
Figures time_iteration(const Mesh& mesh, int order) {
  const SolveOptions options{.order = order, .space = Space::serendipity};
  const Assembled assembled(mesh, {}, options);
  const Operators& operators = assembled.equation.operators();
  ConjugateGradients solver(
      operators.stiffness,
      [&] { return vertex_extension(assembled.space.dofs, operators.linear).prolongation; }, 1e-10, {});
  std::vector<double> u(operators.stiffness.free_size(), 0);
  const Stopwatch clock;
  const int iterations = solver.solve(std::span(operators.source).first(u.size()), u, {}).iterations;
  const double seconds = clock.seconds();
  return {{"seconds", seconds},
          {"ours", iterations * solver.bytes_of_iteration() / seconds},
          {"triad", triad_bytes_a_second()}};
}

Figures measure(const std::vector<std::string>& words) {
  const Grid grid = load_grid(words.at(2));
  if (words[1] == "metis") return time_metis(read_grid(*grid));
  const int order = std::stoi(words.at(3));
  if (words[1] == "stream") return time_iteration(read_grid(*grid), order);
  if (words[1] == "solve") return time_solve(*grid, order);
  return words[1] == "ldlt" ? time_ldlt(read_grid(*grid), order) : time_step(read_grid(*grid), order);
}

}  // namespace
}  // namespace vem::test

int main(int argc, char** argv) try {
  char separator = '{';
  for (const auto& [name, value] : vem::test::measure({argv, argv + argc}))
    std::cout << std::exchange(separator, ',') << '"' << name << "\":" << value;
  std::cout << "}\n";
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
