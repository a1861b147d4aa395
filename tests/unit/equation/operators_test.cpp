#include <gtest/gtest.h>
#include <utility>
#include <vector>
#include "tests/support/meshes.hpp"
#include "vem/equation/linear_stages.hpp"
#include "vem/problem/placed_problem.hpp"

namespace vem::test {
namespace {

TEST(Operators, ServeAnySigmaAndAreAssembledOnlyWhenTheyChange) {
  const Mesh mesh = l_shaped_mesh(3, 2);
  const SolveOptions options{.order = 3, .space = Space::serendipity};
  const PlacedProblem placed(mesh, {.equation = Equation::heat,
                                    .source = "6 * t",
                                    .conductivity = "t < 5 ? 1 : 2",
                                    .capacity = "3",
                                    .elsewhere = Elsewhere::insulated});
  const DiscreteSpace space(Entities(mesh, options.order, options.space), placed.selection());
  HeatEquation equation(space, {space.dofs, placed.model(), placed.selection(), options}, {});
  LinearStages stages(equation, 1);
  for (const auto& [time, sigma] : {std::pair{1.0, 1.0}, {2.0, 4.0}, {3.0, 1.0}}) {
    equation.move_to(time, {});
    const State state = stages.solve(sigma, space.constant(10), {}, {});
    const std::vector<double> expected = space.constant(10 + 2 * time / sigma);
    for (Index dof = 0; dof < count(expected); ++dof) EXPECT_NEAR(state.u[dof], expected[dof], 1e-10);
    EXPECT_NEAR(state.balance.storage, 6 * time, 1e-10);
  }
  EXPECT_EQ(stages.factorizations(), 2);
  EXPECT_EQ(equation.matrix_version(), 1);
  equation.move_to(6, {});
  EXPECT_EQ(equation.matrix_version(), 2);
}

}  // namespace

}  // namespace vem::test
