#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/base/threads.hpp"

namespace vem::test {
namespace {

TEST(Patch, PolynomialsOfTheOrderComeBackToRounding) {
  for (const Mesh& mesh : {random_mesh(MeshFamily::tri, 4), l_shaped_mesh(2, 4), u_shaped_mesh(2, 6),
                           random_mesh(MeshFamily::tet, 2), random_mesh(MeshFamily::voronoi, 2),
                           l_shaped_mesh(3, 2), u_shaped_mesh(3, 3)}) {
    for (const Stabilization stabilization : {Stabilization::automatic, Stabilization::dofi_dofi}) {
      for (int order = 1; order <= (mesh.dimension == 2 || stabilization == Stabilization::automatic ? 6 : 4);
           ++order) {
        SCOPED_TRACE(message(mesh.cell_count(), " cells, order ", order));
        const Solution solution =
            solve(mesh, patch_problem(mesh.dimension, order),
                  {.order = order, .stabilization = stabilization, .quadrature_degree = 2 * order});
        // Monomials of degree 5 and 6 in three variables cost a few digits.
        const double rounding = mesh.dimension == 3 && order > 4 ? 1e-8 : 1e-10;
        EXPECT_LT(solution.errors->relative_l2, rounding);
        EXPECT_LT(solution.errors->relative_h1, 10 * rounding);
        EXPECT_THAT(solution.warnings, IsEmpty());
      }
    }
  }
}

TEST(Patch, HoldsOnNeedles) {
  for (const int dimension : {2, 3}) {
    const auto squeeze = [](const Vec3& p) { return Vec3{p.x == 0.5 ? 1e-6 : p.x, p.y, p.z}; };
    const auto turn = [&](const Vec3& p) {
      return dimension == 3 ? rotated(p) : Vec3{0.6 * p.x - 0.8 * p.y, 0.8 * p.x + 0.6 * p.y};
    };
    const Mesh mesh = connect(moved(moved(regular_soup(dimension, 2), squeeze), turn));
    EXPECT_LT(solve(mesh, patch_problem(dimension, 4), {.order = 4}).errors->relative_l2, 1e-8);
  }
}

TEST(Errors, TheDefaultsAreWithinOnePercentOfExactIntegration) {
  for (const Mesh& mesh : {u_shaped_mesh(2, 3), random_mesh(MeshFamily::tri, 3),
                           random_mesh(MeshFamily::tet, 2), l_shaped_mesh(3, 2)}) {
    for (int order = 1; order <= 3; ++order) {
      Problem problem = bubble_problem(mesh.dimension);
      const Errors exact = *solve(mesh, problem, {.order = order, .quadrature_degree = 12}).errors;
      problem.exact_gradient = {};
      const Errors found = *solve(mesh, problem, {.order = order}).errors;
      EXPECT_NEAR(found.relative_l2 / exact.relative_l2, 1, 0.01);
      EXPECT_NEAR(found.relative_h1 / exact.relative_h1, 1, 0.01);
    }
  }
}

TEST(Solve, GivesTheSameDigitsOnOneThreadAndOnTwo) {
  const Mesh mesh = random_mesh(MeshFamily::tri, 14);
  const Solution many = solve(mesh, bubble_problem(2), {.order = 2});
  const ThreadLimit one_thread(1);
  EXPECT_EQ(solve(mesh, bubble_problem(2), {.order = 2}).vertex_values, many.vertex_values);
}

// It is large enough for the system to be split into parts.
TEST(Solve, IteratesToTheSameDigitsOnOneThreadAndOnTwo) {
  const Mesh mesh = connect(make_test_mesh({MeshFamily::tet, 13}));
  const SolveOptions options{
      .order = 2, .linear_solver = LinearSolverChoice::iterative, .space = Space::serendipity};
  const Solution many = solve(mesh, bubble_problem(3), options);
  EXPECT_GT(many.iterations, 5);
  EXPECT_LT(many.errors->relative_l2, 1e-3);
  const ThreadLimit one_thread(1);
  EXPECT_EQ(solve(mesh, bubble_problem(3), options).vertex_values, many.vertex_values);
}

TEST(Solve, DataIsSampledOnlyInsideTheCells) {
  // The notch of the U is outside this mesh, and the source has no value there.
  CellSoup soup = disconnect(u_shaped_mesh(3, 3));
  soup.first_polygon.resize(2);
  soup.polygons.offsets.resize(soup.first_polygon[1] + 1);
  soup.polygons.values.resize(soup.polygons.offsets.back());
  const Problem problem{.source = "abs(x - 0.5) < 1/6 && y > 1/3 ? sqrt(-1) : 1"};
  EXPECT_NEAR(solve(read_grid(*write_grid(soup)), problem, {.order = 2}).balance.source, 7.0 / 27, 1e-13);
}

}  // namespace
}  // namespace vem::test
