#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

const BoundaryCondition insulated{"1", BoundaryType::neumann, "0"};

TEST(Materials, ASlabWithAThousandfoldJumpIsExact) {
  for (const int dimension : {2, 3}) {
    const Mesh fine = regular_mesh(dimension, 6);
    AgglomerateOptions merging;
    for (Index cell = 0; cell < fine.cell_count(); ++cell) merging.regions.push_back(cell % 6 / 3);
    const Mesh mesh = agglomerate(fine, merging).mesh;
    const auto conductivity = [&](Index cell, int /*component*/) {
      return cell_moments(mesh, cell).centroid.x < 0.5 ? 1.0 : 1000.0;
    };
    Problem slab{.source = "0",
                 .boundary_conditions = {{"nx < -0.5", BoundaryType::dirichlet, "0"},
                                         {"nx > 0.5", BoundaryType::dirichlet, "0.5005"},
                                         insulated},
                 .exact_solution = "x < 0.5 ? x : 0.5 + (x - 0.5) / 1000",
                 .arrays = {{"k", 1, false, conductivity}}};
    for (const char* text : {"k", "x < 0.5 ? 1 : 1000"}) {
      slab.conductivity = text;
      for (int order = 1; order <= 3; ++order) {
        const Solution solution = solve(mesh, slab, {.order = order});
        EXPECT_LT(solution.errors->relative_l2, 1e-11);
        EXPECT_THAT(solution.balance.inflows, testing::Pointwise(testing::DoubleNear(1e-9), {-1, 1, 0, 0}));
        for (const Vec3& flux : solution.cell_fluxes) ASSERT_LT(norm(flux - Vec3{-1, 0, 0}), 1e-8);
      }
    }
  }
}

TEST(Materials, EveryLayoutOfATensorGivesItsFlux) {
  const Mesh mesh = l_shaped_mesh(3, 2);
  const std::vector<std::pair<std::vector<double>, Vec3>> cases{
      {{4, 5, 6}, {4, 10, 18}},
      {{4, 5, 6, 1, 2, 0.5}, {7.5, 17, 22.5}},
      {{4, 1, 0.5, 1, 5, 2, 0.5, 2, 6}, {7.5, 17, 22.5}}};
  for (const auto& item : cases) {
    const NamedArray tensor{"my K", count(item.first), false,
                            [&](Index /*cell*/, int component) { return item.first[component]; }};
    const Solution solution = solve(
        mesh, {.source = "0", .conductivity = "my K", .boundary_value = "x + 2*y + 3*z", .arrays = {tensor}},
        {.order = 2});
    for (const Vec3& flux : solution.cell_fluxes) EXPECT_LT(norm(flux + item.second), 1e-11);
  }
}

TEST(Materials, PointArraysAreLinearInEachCell) {
  const Mesh mesh = u_shaped_mesh(2, 6);
  const NamedArray k{"k", 1, true,
                     [&](Index vertex, int /*component*/) { return 1 + mesh.points[vertex].x; }};
  const Problem problem{
      .source = "-1", .conductivity = "k", .boundary_value = "k", .exact_solution = "1 + x", .arrays = {k}};
  EXPECT_LT(solve(mesh, problem, {.order = 3}).errors->relative_l2, 1e-12);
}

TEST(Fin, MatchesTheTextbookAndBalances) {
  constexpr double length = 0.05;
  constexpr double side = 0.002;
  constexpr double k = 200;
  constexpr double h = 25;
  const auto shape = [](const Vec3& p) { return Vec3{length * p.x, side * p.y, side * p.z}; };
  const Mesh mesh =
      agglomerate(connect(moved(make_test_mesh({MeshFamily::hex, 6}), shape)), {.target_percent = 40}).mesh;
  const Problem fin{.source = "0",
                    .conductivity = "200",
                    .boundary_conditions = {{"nx < -0.5 && x < 1e-9", BoundaryType::dirichlet, "100"},
                                            {"nx > 0.5", BoundaryType::neumann, "0"},
                                            {"1", BoundaryType::robin, "20", "25"}},
                    .exact_solution = message("20 + 80 * cosh(sqrt(250) * (", length,
                                              " - x)) / cosh(sqrt(250) * ", length, ")")};
  const Solution solution = solve(mesh, fin, {.order = 2});
  const double m = std::sqrt(4 * h / (k * side));
  const double heat = k * side * side * m * 80 * std::tanh(m * length);
  // The one-dimensional theory is itself off by about the Biot number, 2.5e-4.
  EXPECT_NEAR(solution.balance.inflows[0] / heat, 1, 3e-4);
  EXPECT_LT(solution.errors->relative_l2, 3e-4);
  EXPECT_NEAR(solution.balance.inflows[2] / solution.balance.inflows[0], -1, 1e-9);
}

TEST(Balance, ClosesWithEveryKindOfTerm) {
  Problem problem{.source = "6 * x",
                  .conductivity = "1 + y",
                  .reaction = "2 + x",
                  .capacity = "3 + y",
                  .boundary_conditions = {{"nx > 0.5", BoundaryType::neumann, "4 * y"},
                                          {"ny > 0.5", BoundaryType::robin, "x + t", "1 + x"}},
                  .boundary_value = "y + t",
                  .initial_value = "y"};
  for (const Mesh& mesh : {u_shaped_mesh(2, 6), u_shaped_mesh(3, 3)}) {
    for (const Equation equation : {Equation::poisson, Equation::heat}) {
      problem.equation = equation;
      const HeatBalance balance =
          solve(mesh, problem, {.order = 3, .time_steps = 3, .time_scheme = TimeScheme::bdf2}).balance;
      EXPECT_NEAR(balance.source, 3, 1e-12);
      EXPECT_NEAR(balance.inflows[0], 2, 1e-12);
      EXPECT_GT(balance.reaction, 1);
      EXPECT_NEAR(balance.imbalance(), 0, 1e-10);
    }
  }
}

TEST(Rows, TheFirstThatMatchesWins) {
  const Mesh mesh = regular_mesh(2, 2);
  const Solution solution = solve(mesh, {.source = "0",
                                         .boundary_conditions = {{"x == 0", BoundaryType::dirichlet, "5"},
                                                                 {"x < 0.1", BoundaryType::dirichlet, "9"}},
                                         .boundary_value = "1"});
  EXPECT_THAT(solution.vertex_values, ElementsAre(5, 1, 1, 5, testing::_, 1, 5, 1, 1));
  EXPECT_THAT(solution.warnings, ElementsAre(AllOf(HasSubstr("row 2"), HasSubstr("matches no"))));
}

Problem decaying_problem() {
  return {.equation = Equation::heat,
          .source = "-2 * exp(-t) * (x*x + y) - 6 * exp(-t)",
          .conductivity = "3",
          .capacity = "2",
          .boundary_conditions = {{"nx > 0.5", BoundaryType::neumann, "6 * exp(-t)"},
                                  {"ny > 0.5", BoundaryType::robin, "exp(-t) * (x*x + y + 1)", "3"}},
          .boundary_value = "exp(-t) * (x*x + y)",
          .initial_value = "x*x + y",
          .exact_solution = "exp(-t) * (x*x + y)"};
}

TEST(Heat, TimeErrorsFallAtOrdersOneAndTwo) {
  for (const Mesh& mesh : {u_shaped_mesh(2, 3), l_shaped_mesh(3, 2)}) {
    for (const TimeScheme scheme : {TimeScheme::backward_euler, TimeScheme::bdf2}) {
      const auto error = [&](int steps) {
        return solve(mesh, decaying_problem(), {.order = 2, .time_steps = steps, .time_scheme = scheme})
            .errors->relative_l2;
      };
      EXPECT_NEAR(std::log2(error(20) / error(40)), scheme == TimeScheme::bdf2 ? 2 : 1, 0.06);
    }
  }
}

TEST(Heat, FactorisesOnceAndGivesTheSameValuesGoingBack) {
  const Mesh mesh = u_shaped_mesh(2, 6);
  for (const TimeScheme scheme : {TimeScheme::backward_euler, TimeScheme::bdf2}) {
    Solver solver(mesh, decaying_problem(), {.order = 2, .time_steps = 30, .time_scheme = scheme});
    std::vector<std::vector<double>> forward;
    for (int step = 0; step <= 30; ++step) forward.push_back(solver.at_step(step).vertex_values);
    for (const int step : {29, 3, 0, 1, 17, 16, 30})
      EXPECT_EQ(solver.at_step(step).vertex_values, forward[step]);
    EXPECT_EQ(solver.at_step(30).factorizations, 1);
    EXPECT_LT(solver.at_step(0).errors->relative_l2, 1e-13);
  }
}

TEST(Heat, CoefficientsMayChangeInTime) {
  const Problem problem{.equation = Equation::heat,
                        .source = "(2 + t) * x*x - 2 * t * (1 + t) + t * t * x*x",
                        .conductivity = "1 + t",
                        .reaction = "t",
                        .capacity = "2 + t",
                        .boundary_value = "t * x*x",
                        .exact_solution = "t * x*x"};
  EXPECT_LT(
      solve(u_shaped_mesh(2, 3), problem, {.order = 2, .time_steps = 3, .time_scheme = TimeScheme::bdf2})
          .errors->relative_l2,
      1e-12);
}

TEST(Heat, AnInsulatedBodyKeepsItsHeat) {
  const Mesh mesh = l_shaped_mesh(2, 4);
  const Problem problem{.equation = Equation::heat,
                        .source = "0",
                        .boundary_conditions = {insulated},
                        .initial_value = "x * y",
                        .end_time = 20};
  for (const double value : solve(mesh, problem, {.order = 3, .time_steps = 20}).vertex_values)
    EXPECT_NEAR(value, 0.25, 1e-12);
}

}  // namespace
}  // namespace vem::test
