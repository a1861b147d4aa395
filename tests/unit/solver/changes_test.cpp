#include <gtest/gtest.h>

#include "vem/base/error.hpp"
#include "vem/generators/test_mesh.hpp"
#include "vem/solver/solve.hpp"

namespace vem {
namespace {

Problem cooled_bar(const std::string& flux, const std::string& ambient, const std::string& film = "2") {
  Problem problem{.source = "0"};
  problem.boundary_conditions = {{"nx < -0.9", BoundaryType::neumann, flux},
                                 {"nx > 0.9", BoundaryType::robin, ambient, film}};
  problem.elsewhere = Elsewhere::insulated;
  return problem;
}

TEST(Changes, NewLoadsKeepTheMatrix) {
  const Mesh mesh = connect(make_test_mesh({MeshFamily::voronoi, 4}));
  const SolveOptions options{.order = 2, .linear_solver = LinearSolverChoice::iterative};
  Solver solver(mesh, cooled_bar("1", "0"), options);
  const int iterations = solver.at_step(0).iterations;

  ASSERT_TRUE(solver.change(cooled_bar("4", "20"), options));
  const Solution solution = solver.at_step(0);
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    EXPECT_NEAR(solution.vertex_values[vertex], 26 - 4 * mesh.points[vertex].x, 1e-8);
  EXPECT_NEAR(solution.boundary.row_means[0], 26, 1e-8);
  EXPECT_EQ(solution.factorizations, 1);
  EXPECT_LE(solution.iterations, iterations / 3);

  EXPECT_FALSE(solver.change(cooled_bar("4", "20"), {.order = 3}));
  EXPECT_EQ(solver.at_step(0).vertex_values, solution.vertex_values);
}

TEST(Changes, NewCoefficientsKeepThePattern) {
  const Mesh mesh = connect(make_test_mesh({MeshFamily::voronoi, 4}));
  for (const auto choice : {LinearSolverChoice::direct, LinearSolverChoice::iterative}) {
    const SolveOptions options{.order = 2, .linear_solver = choice};
    Solver solver(mesh, cooled_bar("1", "0"), options);
    solver.at_step(0);
    for (const auto& [k, h] : {std::pair{2.0, 2.0}, {2.0, 5.0}, {400.0, 0.01}, {0.001, 1000.0}}) {
      Problem problem = cooled_bar("4", "20", message(h));
      problem.conductivity = message(k);
      ASSERT_TRUE(solver.change(problem, options));
      const Solution solution = solver.at_step(0);
      for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
        EXPECT_NEAR(solution.vertex_values[vertex], 20 + 4 / h + 4 * (1 - mesh.points[vertex].x) / k,
                    1e-7 * (4 / h + 4 / k));
      }
    }
  }
}

TEST(Changes, ALongRunInLittleMemoryGoesBackToTheSameValues) {
  const Mesh mesh = connect(make_test_mesh({MeshFamily::quad, 6}));
  Problem problem = cooled_bar("t", "0");
  problem.equation = Equation::heat;
  Solver solver(mesh, problem, {.time_steps = 400, .time_scheme = TimeScheme::bdf2, .memory_limit = 1e6});
  const Solution early = solver.at_step(333);
  for (int step = 340; step <= 400; ++step) solver.at_step(step);
  solver.change(problem, {.time_steps = 400, .time_scheme = TimeScheme::bdf2, .memory_limit = 1e6});
  const Solution again = solver.at_step(333);
  EXPECT_EQ(again.vertex_values, early.vertex_values);
  EXPECT_EQ(again.boundary.fluxes, early.boundary.fluxes);
  EXPECT_GT(again.solve_seconds, early.solve_seconds);
}

}  // namespace
}  // namespace vem
