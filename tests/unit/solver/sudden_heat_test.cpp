#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

TEST(InitialValue, TwoMaterialsComeToTheirCommonTemperature) {
  for (const Mesh& mesh :
       {random_mesh(MeshFamily::tri, 3), u_shaped_mesh(2, 6), random_mesh(MeshFamily::tet, 2),
        u_shaped_mesh(3, 3), agglomerate(random_mesh(MeshFamily::tet, 3)).mesh}) {
    const auto is_hot = [](Index cell, int /*component*/) { return cell % 3 == 0 ? 1.0 : 0.0; };
    double hot = 0;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) hot += is_hot(cell, 0) * cell_measure(mesh, cell);
    const Problem problem{.equation = Equation::heat,
                          .source = "0",
                          .capacity = "hot ? 1 : 9",
                          .initial_value = "hot ? 100 : 0",
                          .end_time = 1e3,
                          .arrays = {{"hot", 1, false, is_hot}},
                          .elsewhere = Elsewhere::insulated};
    for (const SolveOptions& options :
         {SolveOptions{}, SolveOptions{.mass_matrix = MassMatrix::lumped}, SolveOptions{.order = 2},
          SolveOptions{.order = 2, .space = Space::serendipity},
          SolveOptions{.order = 3, .space = Space::serendipity}}) {
      EXPECT_NEAR(solve(mesh, problem, options).vertex_values[0], 100 * hot / (hot + 9 * (1 - hot)), 1e-8)
          << mesh.cell_count() << " cells at order " << options.order;
    }
  }
}

TEST(InitialValue, AJumpByPositionOrANarrowSpotKeepsItsHeat) {
  for (const auto& [initial, mean, margin] :
       {std::tuple{"x < 0.5 ? 100 : 0", 50.0, 1e-9},
        {"x < 0.37 ? 100 : 0", 37.0, 0.05},
        {"exp(-((x - 0.5)^2 + (y - 0.5)^2) / 0.05^2) / (pi * 0.05^2)", 1.0, 1e-3}}) {
    const Problem problem{.equation = Equation::heat,
                          .source = "0",
                          .initial_value = initial,
                          .end_time = 100,
                          .elsewhere = Elsewhere::insulated};
    EXPECT_NEAR(solve(regular_mesh(2, 4), problem).vertex_values[0], mean, margin) << initial;
  }
}

TEST(ThermalShock, IsBoundedWhenLumpedAndWarnedOfOtherwise) {
  const Mesh bar = connect(moved(regular_soup(3, 4), [](const Vec3& p) { return 0.04 * p; }));
  for (const BoundaryCondition& row : {BoundaryCondition{"nx < -0.9", BoundaryType::dirichlet, "1000"},
                                       {"nx < -0.9", BoundaryType::robin, "-200", "1e6"},
                                       {"nx < -0.9", BoundaryType::neumann, "1e7"}}) {
    const Problem shock{.equation = Equation::heat,
                        .source = "0",
                        .conductivity = "45",
                        .capacity = "3.6e6",
                        .boundary_conditions = {row},
                        .initial_value = "20",
                        .end_time = 0.01,
                        .elsewhere = Elsewhere::insulated};
    EXPECT_THAT(solve(bar, shock).warnings, ElementsAre(AllOf(HasSubstr(" 20. "), HasSubstr("Lumped"))));
    const Solution lumped = solve(bar, shock, {.mass_matrix = MassMatrix::lumped});
    EXPECT_THAT(lumped.warnings, IsEmpty());
    const auto [low, high] = std::ranges::minmax(lumped.vertex_values);
    EXPECT_NEAR(row.type == BoundaryType::robin ? high : low, 20, 1e-6);
    EXPECT_NEAR(lumped.balance.imbalance(), 0, 1e-9 * std::abs(lumped.balance.storage));
  }
}

TEST(LumpedMass, HeatsEvenlyOnConcaveCellsAndNeedsOrderOne) {
  const Problem problem{
      .equation = Equation::heat, .source = "6", .capacity = "2", .elsewhere = Elsewhere::insulated};
  for (const Mesh& mesh : {u_shaped_mesh(2, 6), agglomerate(random_mesh(MeshFamily::voronoi, 3)).mesh}) {
    EXPECT_THAT(solve(mesh, problem, {.mass_matrix = MassMatrix::lumped}).vertex_values,
                testing::Each(testing::DoubleNear(3, 1e-12)));
  }
  EXPECT_THAT(
      error_of([&] { solve(regular_mesh(2, 1), problem, {.order = 2, .mass_matrix = MassMatrix::lumped}); }),
      HasSubstr("needs Order 1"));
}

TEST(Bounds, ASteadyLayerThatTheMeshCannotHoldGetsAWarning) {
  const Problem layer{.source = "0", .reaction = "1e4", .boundary_value = "1"};
  EXPECT_THAT(solve(regular_mesh(2, 6), layer).warnings, ElementsAre(HasSubstr("nothing below 0")));
  EXPECT_THAT(solve(regular_mesh(2, 6), layer, {.mass_matrix = MassMatrix::lumped}).warnings, IsEmpty());
}

}  // namespace
}  // namespace vem::test
