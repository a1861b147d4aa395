#include "tests/support/checks.hpp"
#include "tests/support/plates.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/base/random.hpp"

namespace vem::test {
namespace {

TEST(FlatCells, TheErrorDoesNotGrowWithTheAspectRatio) {
  Random random(5);
  for (int kind = 0; kind < 12; ++kind) {
    Plate plate{static_cast<Plate::Cells>(kind / 3), static_cast<Plate::Layers>(kind % 3), 1, kind, 6, 3};
    for (int order = 1; order <= 3; ++order) {
      const SolveOptions options{.order = order,
                                 .quadrature_degree = 2 * order + 1,
                                 .space = (kind + order) % 2 == 0 ? Space::full : Space::serendipity};
      plate.aspect = 1;
      const double chunky = plate.solve(options).errors->relative_l2;
      for (const double aspect : {std::pow(10, random.uniform(0.5, 3.5)), 1e4}) {
        SCOPED_TRACE(message("kind ", kind, ", order ", order, ", aspect ", plate.aspect = aspect));
        const Solution flat = plate.solve(options);
        EXPECT_LT(flat.errors->relative_l2, 2 * chunky);
        EXPECT_THAT(flat.warnings, IsEmpty());
      }
    }
  }
}

TEST(FlatCells, DoNotStallTheIterativeSolver) {
  for (const auto cells : {Plate::Cells::hexahedra, Plate::Cells::merged_wedges}) {
    const Plate plate{cells, Plate::Layers::laminate, 1e4, 1, 8, 8};
    const auto error = [&](LinearSolverChoice choice) {
      return plate.solve({.order = 2, .linear_solver = choice}).errors->relative_l2;
    };
    EXPECT_NEAR(error(LinearSolverChoice::iterative) / error(LinearSolverChoice::direct), 1, 0.01);
  }
}

TEST(FlatCells, AThinStripIsAsGoodAsAWideOne) {
  const Problem problem{.source = "pi^2 * sin(pi * (0.6*x + 0.8*y))",
                        .boundary_conditions = {{"abs(0.6*nx + 0.8*ny) < 0.5", BoundaryType::neumann},
                                                {"1", BoundaryType::dirichlet}},
                        .exact_solution = "sin(pi * (0.6*x + 0.8*y))"};
  for (int order = 1; order <= 3; ++order) {
    for (const double percent : {100, 30}) {
      const auto error = [&](double width) {
        const Mesh fine = connect(moved(make_test_mesh({MeshFamily::quad, 10}), [&](const Vec3& p) {
          return Vec3{0.6 * p.x - 0.8 * width * p.y, 0.8 * p.x + 0.6 * width * p.y};
        }));
        return solve(agglomerate(fine, {.target_percent = percent}).mesh, problem, {.order = order})
            .errors->relative_l2;
      };
      EXPECT_LT(error(1e-4), 2 * error(1)) << "order " << order << " at " << percent;
    }
  }
}

// Stretching a mesh by A and K to A K Aᵀ gives the same equation, so it must give the same values.
TEST(FlatCells, StretchingTheMeshAndTheConductivityTogetherChangesNothing) {
  for (const int dimension : {2, 3}) {
    const auto stretch = [&](const Vec3& p) {
      return dimension == 3 ? rotated({p.x + 3 * p.z, 20 * p.y, 0.01 * p.z})
                            : Vec3{p.x + 9 * p.y, 0.01 * p.y - p.x};
    };
    const std::array columns{stretch({1, 0, 0}), stretch({0, 1, 0}), stretch({0, 0, 1})};
    const NamedArray k{"K", 9, false, [&](Index /*cell*/, int i) {
                         double sum = 0;
                         for (const Vec3& column : columns) sum += column[i / 3] * column[i % 3];
                         return sum;
                       }};
    const CellSoup soup = make_test_mesh({dimension == 2 ? MeshFamily::quad : MeshFamily::hex, 4});
    for (int order = 1; order <= 3; ++order) {
      const Solution plain = solve(connect(soup), {}, {.order = order});
      const Solution stretched =
          solve(connect(moved(soup, stretch)), {.conductivity = "K", .arrays = {k}}, {.order = order});
      // The enhancement of a face or cell does not know K, which shows at the level of the error.
      const double margin = order == 1 ? 1e-9 : 5e-4;
      EXPECT_THAT(stretched.vertex_values,
                  testing::Pointwise(testing::DoubleNear(margin), plain.vertex_values))
          << dimension << "D, order " << order;
    }
  }
}

}  // namespace
}  // namespace vem::test
