#include <numbers>

#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/problem/expression.hpp"

namespace vem::test {
namespace {

std::string refusal(const Problem& problem, const SolveOptions& options = {}) {
  return error_of([&] { solve(regular_mesh(2, 4), problem, options); });
}

double value_of(const std::string& text) {
  Expression expression("Test", text, std::vector<std::string>{"x"});
  expression[0] = 3;
  return expression.evaluate();
}

TEST(Expressions, FollowTheUsualRules) {
  EXPECT_EQ(value_of("pi"), std::numbers::pi);
  EXPECT_EQ(value_of("-x^2"), -9);
  EXPECT_EQ(value_of("2^x^2"), 512);
  EXPECT_EQ(value_of("x**2 + 1e-1 * 10"), 10);
  EXPECT_EQ(value_of("x > 2 and x <= 3 ? max(1, x, 2) : 0"), 3);
  EXPECT_EQ(value_of("x == 1 or x != 2"), 1);
  EXPECT_EQ(value_of("(0.5 && 1) + (0 || -0.25) + (0.5 && 0) + (x && 0.1)"), 3);
  EXPECT_EQ(value_of("1 || 0 && 0"), 1);
  EXPECT_TRUE(std::isnan(value_of("sqrt(-x) && 1")));
  EXPECT_DOUBLE_EQ(value_of("log (exp(x))\t+ 1/2"), 3.5);
}

TEST(Expressions, MistakesGiveThePropertyThePositionAndTheNames) {
  const NamedArray array{"heat gain", 1, false, [](Index /*cell*/, int /*component*/) { return 1.0; }};
  EXPECT_THAT(refusal({.source = "2 * foo", .arrays = {array}}),
              AllOf(HasSubstr("SourceTerm"), HasSubstr("position 5"), HasSubstr("\"foo\""),
                    HasSubstr("x, y, z, t, heat_gain, pi")));
  EXPECT_THAT(refusal({.boundary_conditions = {{"x = 0"}}}),
              AllOf(HasSubstr("row 1 (where)"), HasSubstr("position 3"), HasSubstr("==")));
  EXPECT_THAT(refusal({.boundary_conditions = {{"1", BoundaryType::robin, "0", ""}}}),
              HasSubstr("(coefficient) is empty"));
  EXPECT_THAT(refusal({.exact_solution = "sin(x"}), HasSubstr("ExactSolution"));
  for (const char* text : {"1,5", "x +", "0 < x < 1", "\"text\"", "x; x", "rnd()", "_pi", "2 x", "x[0]",
                           "x += 1", "()", "min()", "1 ? 2"}) {
    EXPECT_THAT(error_of([&] { value_of(text); }), HasSubstr("Test has a mistake at position")) << text;
  }
}

TEST(Expressions, HaveALengthLimitButNoDepthLimit) {
  EXPECT_THAT(error_of([] { value_of(std::string(longest_expression, ' ') + "1"); }),
              HasSubstr("limit is 10000"));
  EXPECT_EQ(value_of(std::string(4000, '(') + "x" + std::string(4000, ')')), 3);
}

TEST(Failures, SettingsOutOfRange) {
  for (const int order : {0, 7, -1})
    EXPECT_THAT(refusal({}, {.order = order}), AllOf(HasSubstr("Order"), HasSubstr("1 to 6")));
  EXPECT_THAT(refusal({}, {.quadrature_degree = 99}), HasSubstr("QuadratureDegree"));
  EXPECT_THAT(refusal({.equation = Equation::heat}, {.time_steps = 0}), HasSubstr("TimeSteps"));
  EXPECT_THAT(refusal({.equation = Equation::heat, .end_time = -1}), HasSubstr("EndTime"));
}

TEST(Failures, DataThatMakesNoSense) {
  EXPECT_THAT(refusal({.source = "sqrt(x - 0.5)"}),
              AllOf(HasSubstr("SourceTerm gives NaN"), HasSubstr("cell 0")));
  EXPECT_THAT(refusal({.source = "max(0, sqrt(-x))"}), HasSubstr("NaN"));
  EXPECT_THAT(refusal({.boundary_value = "1 / x"}), HasSubstr("BoundaryValue gives an infinite"));
  EXPECT_THAT(refusal({.conductivity = "x - 0.2"}), AllOf(HasSubstr("Conductivity"), HasSubstr("positive")));
  EXPECT_THAT(refusal({.equation = Equation::heat, .capacity = "0"}), HasSubstr("Capacity"));
  EXPECT_THAT(refusal({.boundary_conditions = {{"1", BoundaryType::robin, "0", "-1"}}}),
              HasSubstr("negative"));
  EXPECT_THAT(refusal({.reaction = "-40"}, {.order = 2}), HasSubstr("not positive definite"));
  EXPECT_THAT(refusal({.source = "1e308", .conductivity = "1e-300"}), HasSubstr("not finite"));
  const auto tensor = [](std::vector<double> values) {
    return Problem{.conductivity = "K",
                   .arrays = {{"K", 4, false,
                               [values = std::move(values)](Index /*cell*/, int i) { return values[i]; }}}};
  };
  EXPECT_THAT(refusal(tensor({1, 2, 2, 1})), HasSubstr("not positive definite in cell 0"));
  EXPECT_THAT(refusal(tensor({2, 1, 0, 2})), HasSubstr("not symmetric"));
}

TEST(Failures, ABodyWithNothingToFixItsLevel) {
  const Mesh two_bodies =
      connect({2, {{0, 0}, {1, 0}, {0, 1}, {5, 0}, {6, 0}, {5, 1}}, {{0, 3, 6}, {0, 1, 2, 3, 4, 5}}});
  Problem problem{.boundary_conditions = {{"x > 4", BoundaryType::robin, "0", "0"}}};
  EXPECT_THAT(error_of([&] { solve(two_bodies, problem); }),
              AllOf(HasSubstr("cell 1"), HasSubstr("neither cooled")));
  problem.reaction = "4";
  EXPECT_NEAR(solve(two_bodies, problem).cell_means[1], 0.25, 1e-14);
}

TEST(Failures, ASolveThatWouldNotFitIsRefusedBeforehand) {
  const Mesh mesh = regular_mesh(3, 6);
  EXPECT_THAT(error_of([&] { solve(mesh, {}, {.order = 3, .memory_limit = 1e6}); }),
              AllOf(HasSubstr("GB of memory"), HasSubstr("Lower Order")));
  EXPECT_THAT(error_of([&] {
                solve(regular_mesh(3, 10), {},
                      {.order = 2, .linear_solver = LinearSolverChoice::direct, .memory_limit = 1.2e7});
              }),
              HasSubstr("Factorising"));
}

TEST(Failures, AnAbortStopsAtOnce) {
  int reports = 0;
  const Progress progress([&](double fraction) { return ++reports, fraction < 0.3; });
  EXPECT_THROW(
      solve(regular_mesh(2, 4), {.equation = Equation::heat}, {.time_steps = 1000, .progress = progress}),
      Aborted);
  EXPECT_LT(reports, 100);
}

TEST(LinearSolvers, TheIterativeOneAgreesWithTheDirectOne) {
  for (const Mesh& mesh : {random_mesh(MeshFamily::tri, 12), random_mesh(MeshFamily::tet, 4),
                           u_shaped_mesh(3, 3), regular_mesh(3, 1)}) {
    for (int order = 1; order <= 3; ++order) {
      const auto error = [&](LinearSolverChoice solver) {
        return solve(mesh, bubble_problem(mesh.dimension), {.order = order, .linear_solver = solver})
            .errors->relative_l2;
      };
      EXPECT_NEAR(error(LinearSolverChoice::iterative) / error(LinearSolverChoice::direct), 1, 1e-7);
    }
  }
}

TEST(LinearSolvers, TheConditionNumberOfAGridIsTheKnownOne) {
  // On squares, dofi-dofi has the eigenvalues 3 - a - b - a b, with a and b among cos(i π / n).
  const double c = std::cos(std::numbers::pi / 12);
  const Solution solution =
      solve(regular_mesh(2, 12), {}, {.stabilization = Stabilization::dofi_dofi, .estimate_condition = true});
  EXPECT_NEAR(*solution.condition_number / ((3 + 2 * c - c * c) / (3 - 2 * c - c * c)), 1, 2e-3);
}

}  // namespace
}  // namespace vem::test
