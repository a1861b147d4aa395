#include <algorithm>

#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"

namespace vem::test {
namespace {

// Each step divides u by about 30 times its length, down to 1e-220 in the last case.
TEST(IterativeSolver, FollowsCoolingStepsOfAnyLength) {
  const Mesh mesh = regular_mesh(3, 4);
  for (const int order : {1, 2}) {
    for (const auto& [steps, length] : {std::pair{1, 1e4}, {2, 1e14}, {40, 1e4}}) {
      const Problem problem{
          .equation = Equation::heat, .source = "0", .initial_value = "100", .end_time = steps * length};
      const auto peak = [&, time_steps = steps](LinearSolverChoice choice) {
        const SolveOptions options{.order = order, .linear_solver = choice, .time_steps = time_steps};
        return std::ranges::max(solve(mesh, problem, options).vertex_values);
      };
      EXPECT_NEAR(peak(LinearSolverChoice::iterative) / peak(LinearSolverChoice::direct), 1, 1e-8)
          << "order " << order << ", " << steps << " steps of " << length;
    }
  }
}

}  // namespace
}  // namespace vem::test
