#include <numbers>

#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/element/serendipity.hpp"
#include "vem/mesh/interior.hpp"

namespace vem::test {
namespace {

TEST(Serendipity, PolynomialsOfTheOrderComeBackToRounding) {
  for (const Mesh& mesh :
       {random_mesh(MeshFamily::tri, 3), u_shaped_mesh(2, 6), random_mesh(MeshFamily::tet, 2),
        random_mesh(MeshFamily::voronoi, 2), u_shaped_mesh(3, 3),
        agglomerate(random_mesh(MeshFamily::tet, 2), {.target_percent = 50}).mesh}) {
    for (int order = 1; order <= 6; ++order) {
      SCOPED_TRACE(message(mesh.cell_count(), " cells, order ", order));
      const Solution solution =
          solve(mesh, patch_problem(mesh.dimension, order),
                {.order = order,
                 .stabilization = order == 4 ? Stabilization::dofi_dofi : Stabilization::automatic,
                 .quadrature_degree = 2 * order,
                 .space = Space::serendipity});
      EXPECT_LT(solution.errors->relative_h1, mesh.dimension == 3 && order > 4 ? 1e-7 : 1e-9);
      EXPECT_THAT(solution.warnings, IsEmpty());
    }
  }
}

TEST(Serendipity, TetrahedraHaveTheUnknownsOfLagrangeElements) {
  const Mesh mesh = random_mesh(MeshFamily::tet, 3);
  const auto [vertices, edges, faces, cells] = count_interior(mesh).entities;
  for (int k = 1; k <= 4; ++k) {
    EXPECT_EQ(solve(mesh, {}, {.order = k, .space = Space::serendipity}).dofs,
              vertices + (k - 1) * edges + (k - 1) * (k - 2) / 2 * faces);
  }
}

TEST(Serendipity, AFaceKeepsTheMomentsThatItsOutlineLeavesOpen) {
  const auto kept = [](const std::vector<Vec3>& corners, int order) {
    std::vector<Index> loop(corners.size());
    std::iota(loop.begin(), loop.end(), 0);
    return serendipity_moments(corners, loop, order);
  };
  for (const double height : {1.0, 1e-4}) {
    const std::vector<Vec3> rectangle{{0, 0}, {1, 0}, {1, height}, {0, height}};
    EXPECT_EQ(kept(rectangle, 3), 0);
    EXPECT_EQ(kept(rectangle, 4), 1);
    // A triangle in all but name, whose cubic bubble vanishes on the outline, or nearly so.
    for (const double bulge : {0.0, 1e-9, 1e-2})
      EXPECT_EQ(kept({{0, 0}, {0.5, -bulge * height}, {1, 0}, {0, height}}, 3), 1);
  }
  std::vector<Vec3> circle;
  for (int i = 0; i < 20; ++i)
    circle.push_back({std::cos(i * std::numbers::pi / 10), std::sin(i * std::numbers::pi / 10)});
  EXPECT_EQ(kept(circle, 2), 1);
}

// In 2D the two spaces differ on polygons only by the condensing of the cells' moments.
TEST(Serendipity, CondensingChangesNoValueOfAHeatRun) {
  const Mesh mesh = u_shaped_mesh(2, 6);
  const Problem problem{.equation = Equation::heat,
                        .source = "sin(3*x) * t",
                        .conductivity = "1 + x*t",
                        .reaction = "2",
                        .boundary_conditions = {{"nx > 0.5", BoundaryType::robin, "y", "3"}},
                        .boundary_value = "x + t",
                        .initial_value = "x * y"};
  const Solution full = solve(mesh, problem, {.order = 4, .time_scheme = TimeScheme::bdf2});
  const Solution condensed =
      solve(mesh, problem, {.order = 4, .time_scheme = TimeScheme::bdf2, .space = Space::serendipity});
  EXPECT_EQ(full.dofs - condensed.dofs, 6 * mesh.cell_count());
  const auto same = [](const std::vector<double>& values) {
    return testing::Pointwise(testing::DoubleNear(1e-11), values);
  };
  EXPECT_THAT(condensed.vertex_values, same(full.vertex_values));
  EXPECT_THAT(condensed.cell_means, same(full.cell_means));
  EXPECT_THAT(condensed.balance.inflows, same(full.balance.inflows));
}

}  // namespace
}  // namespace vem::test
