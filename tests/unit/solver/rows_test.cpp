#include <numbers>

#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/base/random.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

Solution heated_from_above(const Mesh& mesh, const BoundaryCondition& row, int order = 1) {
  return solve(mesh,
               {.source = "0",
                .boundary_conditions = {row, {"ny < -0.9", BoundaryType::dirichlet}},
                .elsewhere = Elsewhere::insulated},
               {.order = order});
}

TEST(Rows, APatchKeepsItsAreaThroughAMerge) {
  Random random(3);
  for (const MeshFamily family : {MeshFamily::quad, MeshFamily::tri, MeshFamily::hex, MeshFamily::tet}) {
    const Mesh fine = random_mesh(family, 6);
    for (const double percent : {100, 20, 5}) {
      const Mesh mesh = agglomerate(fine, {.target_percent = percent}).mesh;
      const double x = random.uniform(0.35, 0.65);
      const double r = std::round(random.uniform(20, 300)) / 1000;
      const bool is_3d = mesh.dimension == 3;
      const std::string dx = message("(x - ", x, ")");
      for (const auto& [shape, area] :
           {std::pair{message("max(abs", dx, is_3d ? ", abs(z - 0.4)" : "", ") < ", r),
                      is_3d ? 4 * r * r : 2 * r},
            {message(dx, "^2", is_3d ? " + (z - 0.4)^2" : "", " < ", r, "^2"),
             is_3d ? std::numbers::pi * r * r : 2 * r}}) {
        SCOPED_TRACE(message(shape, " on ", mesh.cell_count(), " cells"));
        const Solution solution =
            heated_from_above(mesh, {"ny > 0.9 && " + shape, BoundaryType::neumann, "1"});
        EXPECT_NEAR(solution.balance.inflows[0] / area, 1, 1e-3);
        EXPECT_NEAR(solution.balance.imbalance(), 0, 1e-12);
      }
    }
  }
}

TEST(Rows, TwoRowsThatShareAFaceAreExactTogether) {
  const Mesh mesh = regular_mesh(3, 1);
  for (int order = 1; order <= 3; ++order) {
    const Problem problem{
        .source = "0",
        .boundary_conditions = {{"ny > 0.9 && x + z < 0.7", BoundaryType::robin, "1.25", "4"},
                                {"ny > 0.9", BoundaryType::neumann, "1"}},
        .boundary_value = "y",
        .exact_solution = "y"};
    const Solution solution = solve(mesh, problem, {.order = order});
    EXPECT_LT(solution.errors->relative_l2, 1e-12);
    EXPECT_NEAR(solution.balance.inflows[0], 0.245, 1e-8);
    EXPECT_NEAR(solution.balance.inflows[1], 0.755, 1e-8);
  }
}

TEST(Rows, TheSlackInAConditionTakesNoStripOfTheNextWall) {
  for (const Mesh& mesh : {regular_mesh(2, 5), regular_mesh(3, 5), random_mesh(MeshFamily::tet, 4)}) {
    const Solution solution = solve(mesh, {.source = "0",
                                           .boundary_conditions = {{"y > 0.995", BoundaryType::neumann, "1"},
                                                                   {"y > 0.005", BoundaryType::neumann, "0"},
                                                                   {"1", BoundaryType::dirichlet}},
                                           .exact_solution = "y"});
    EXPECT_LT(solution.errors->relative_l2, 1e-12);
    EXPECT_THAT(solution.warnings, IsEmpty());
  }
}

TEST(Rows, ARadiusTakesWholeFacetsOfARoundWall) {
  const Mesh quarter_ring = connect(moved(regular_soup(2, 4), [](const Vec3& p) {
    return (1 + p.x) * Vec3{std::cos(p.y * std::numbers::pi / 2), std::sin(p.y * std::numbers::pi / 2)};
  }));
  const Solution solution =
      heated_from_above(quarter_ring, {"sqrt(x^2 + y^2) > 1.99", BoundaryType::neumann, "1"});
  EXPECT_NEAR(solution.balance.inflows[0], 16 * std::sin(std::numbers::pi / 16), 1e-12);
}

TEST(Rows, ADirichletRowThatCutsFacesSaysByHowMuch) {
  const auto warnings = [](const char* where) {
    return heated_from_above(regular_mesh(3, 2), {where, BoundaryType::dirichlet, "1"}).warnings;
  };
  EXPECT_THAT(warnings("ny > 0.9 && x < 0.5"), IsEmpty());
  EXPECT_THAT(warnings("ny > 0.9 && x < 0.4"),
              ElementsAre(AllOf(HasSubstr("row 1"), HasSubstr("0.1, or 25%"))));
}

TEST(Rows, APointMaskTakesTheFacesThatItHoldsWhole) {
  const Mesh mesh = regular_mesh(3, 4);
  const NamedArray mask{"hot", 1, true, [&](Index vertex, int /*component*/) {
                          return mesh.points[vertex].y == 1 && mesh.points[vertex].x < 0.6 ? 7.0 : 0.0;
                        }};
  for (const char* where : {"hot", "hot > 0", "hot == 7"}) {
    const Problem problem{.boundary_conditions = {{where, BoundaryType::neumann, "1"}}, .arrays = {mask}};
    EXPECT_NEAR(solve(mesh, problem).balance.inflows[0], 0.5, 1e-14) << where;
  }
}

TEST(Rows, OnlyATagTakesInnerFaces) {
  const Mesh mesh = regular_mesh(3, 2);
  const NamedArray tag{"tag", 1, false, [](Index /*cell*/, int /*component*/) { return 0.0; },
                       [](Index /*face*/, int /*layer*/, int /*component*/) { return 3.0; }};
  const auto solve_with = [&](const BoundaryCondition& row) {
    return solve(mesh,
                 {.source = "0",
                  .boundary_conditions = {{"ny < -0.9", BoundaryType::dirichlet}, row},
                  .arrays = {tag},
                  .face_layers =
                      [&](Index face) { return std::abs(face_centroid(mesh, face).y - 0.5) < 1e-9 ? 1 : 0; },
                  .elsewhere = Elsewhere::insulated});
  };
  const auto peak = [](const Solution& solution) { return std::ranges::max(solution.vertex_values); };
  EXPECT_NEAR(peak(solve_with({"tag == 3", BoundaryType::neumann, "4"})), 2, 1e-12);
  EXPECT_NEAR(peak(solve_with({"tag", BoundaryType::robin, "6", "1"})), 2, 1e-12);
  EXPECT_NEAR(solve_with({"tag == 3", BoundaryType::dirichlet, "2"}).balance.inflows[1], 4, 1e-12);
  EXPECT_NEAR(solve_with({"tag && x < 0.3", BoundaryType::neumann, "1"}).balance.inflows[1], 0.3, 1e-8);
  for (const char* where : {"1", "y > -1", "tag != 1"})
    EXPECT_NEAR(solve_with({where, BoundaryType::neumann, "1"}).balance.inflows[1], 5, 1e-12) << where;
}

TEST(Rows, ForgottenFacesThatCarryHeatGetAWarning) {
  Problem problem{.source = "0",
                  .boundary_conditions = {{"nx < -0.9", BoundaryType::neumann, "1000"},
                                          {"nx > 0.9", BoundaryType::robin, "25", "10"}}};
  const Mesh mesh = regular_mesh(3, 3);
  EXPECT_THAT(solve(mesh, problem).warnings,
              ElementsAre(AllOf(HasSubstr("area of 4"), HasSubstr("Elsewhere"))));
  for (const Elsewhere elsewhere : {Elsewhere::insulated, Elsewhere::automatic}) {
    problem.elsewhere = elsewhere;
    const Solution solution = solve(mesh, problem);
    EXPECT_NEAR(std::ranges::max(solution.vertex_values), 1125, 1e-9);
    EXPECT_THAT(solution.warnings, IsEmpty());
  }
  problem.elsewhere = Elsewhere::boundary_value;
  problem.boundary_conditions.push_back({"1", BoundaryType::dirichlet, "0"});
  EXPECT_THAT(solve(mesh, problem).warnings, IsEmpty());
  EXPECT_EQ(solve(mesh, {.elsewhere = Elsewhere::automatic}).vertex_values, solve(mesh, {}).vertex_values);
}

TEST(Rows, AVolumeNumberThatMayBeMeantAsASideSetGetsAWarning) {
  const auto warnings = [](const std::string& name) {
    const NamedArray number{name, 1, false, [](Index cell, int /*component*/) { return cell % 2; }};
    return solve(regular_mesh(2, 2), {.boundary_conditions = {{name + " == 1"}, {"1"}}, .arrays = {number}})
        .warnings;
  };
  EXPECT_THAT(warnings("object_id"), ElementsAre(HasSubstr("side set")));
  EXPECT_THAT(warnings("material"), IsEmpty());
}

TEST(Quadrature, FollowsNarrowAndAbruptData) {
  for (const Mesh& mesh : {regular_mesh(3, 4), agglomerate(random_mesh(MeshFamily::tet, 4)).mesh}) {
    for (const char* flux : {"exp(-((x - 0.5)^2 + (z - 0.5)^2) / 0.01^2) / (pi * 0.01^2)",
                             "exp(-((x - 0.41)^2 + (z - 0.63)^2) / 0.02^2) / (pi * 0.02^2)",
                             "x < 0.3 && z < 0.3 ? 1 / 0.09 : 0"}) {
      EXPECT_NEAR(heated_from_above(mesh, {"ny > 0.9", BoundaryType::neumann, flux}).balance.inflows[0], 1,
                  2e-3)
          << flux;
    }
    for (const char* source :
         {"exp(-((x - 0.5)^2 + (y - 0.4)^2 + (z - 0.5)^2) / 0.03^2) / (sqrt(pi) * 0.03)^3",
          "max(x, y, z) < 0.3 ? 1 / 0.027 : 0"}) {
      EXPECT_NEAR(solve(mesh, {.source = source}).balance.source, 1, 5e-3) << source;
    }
  }
}

TEST(Quadrature, WarnsOfDataThatItCannotFollow) {
  const Solution solution = heated_from_above(
      regular_mesh(3, 1), {"ny > 0.9", BoundaryType::neumann, "exp(-1e4 * sin(2345*x + 987*z)^2)"});
  EXPECT_THAT(solution.warnings,
              testing::Contains(AllOf(HasSubstr("row 1 (value)"), HasSubstr("in doubt by"))));
}

TEST(Materials, AJumpInsideCellsGetsAWarning) {
  const Mesh mesh = regular_mesh(2, 4);
  EXPECT_THAT(solve(mesh, {.conductivity = "x < 0.5 ? 1 : 100"}).warnings, IsEmpty());
  EXPECT_THAT(solve(mesh, {.conductivity = "x < 0.6 ? 1 : 100"}).warnings,
              ElementsAre(AllOf(HasSubstr("inside 4 cells"), HasSubstr("factor of 100"))));
}

}  // namespace
}  // namespace vem::test
