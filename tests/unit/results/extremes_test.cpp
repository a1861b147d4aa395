#include <gtest/gtest.h>
#include "tests/support/meshes.hpp"
#include "vem/results/solution_field.hpp"
#include "vem/solver/solve.hpp"

namespace vem::test {
namespace {

TEST(Extremes, LieBetweenTheVertices) {
  const Mesh mesh = u_shaped_mesh(2, 3);
  const Solution solution =
      solve(mesh, {.source = "4", .boundary_value = "1 - (x - 0.41)^2 - (y - 0.23)^2"}, {.order = 2});
  EXPECT_NEAR(solution.extremes.high, 1, 1e-10);
  EXPECT_LT(norm(solution.extremes.high_at - Vec3{0.41, 0.23}), 1e-5);
  EXPECT_NEAR(solution.extremes.low, 1 - 0.59 * 0.59 - 0.77 * 0.77, 1e-12);
}

TEST(Estimates, VanishWhereTheSpaceHoldsTheSolution) {
  const Mesh mesh = l_shaped_mesh(3, 2);
  const Problem problem{.source = "-2", .boundary_value = "x * x + y * z"};
  EXPECT_LT(solve(mesh, problem, {.order = 2, .estimate_error = true})
                .estimate.value_or(ErrorEstimate{{}, 1})
                .relative,
            1e-7);
  EXPECT_GT(solve(mesh, problem, {.estimate_error = true}).estimate.value_or(ErrorEstimate()).relative, 0.05);
}

TEST(SolutionFields, StartARunOfAnotherOrder) {
  const Mesh mesh = l_shaped_mesh(2, 4);
  const Solution first = solve(mesh, {.source = "-2", .boundary_value = "x * x + x * y"}, {.order = 2});
  NamedArray u{"u", 1, true, [&](Index vertex, int /*component*/) { return first.vertex_values[vertex]; }};
  const auto always = [](Index /*cell*/, Index /*vertex*/) { return true; };
  EXPECT_FALSE(first.field->attach_to(regular_mesh(2, 4), always, u));
  ASSERT_TRUE(first.field->attach_to(mesh, always, u));
  const Problem next{.equation = Equation::heat,
                     .initial_value = "u + 1",
                     .exact_solution = "x * x + x * y + 1",
                     .arrays = {u}};
  EXPECT_LT(Solver(mesh, next, {.order = 4}).at_time(0).errors.value_or(Errors{{}, {}, 1}).relative_l2,
            1e-12);
}

}  // namespace

}  // namespace vem::test
