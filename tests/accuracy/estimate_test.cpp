#include <gtest/gtest.h>

#include "tests/support/hard_problems.hpp"
#include "tests/support/unions.hpp"
#include "vem/geometry/box.hpp"

namespace vem::test {
namespace {

using Kind = HardProblem::Kind;

bool is_plane(MeshFamily family) { return family == MeshFamily::tri || family == MeshFamily::quad; }

/// Coarse, but the peak spans a few cells.
int resolution_for(Kind kind, MeshFamily family, bool is_merged) {
  const bool is_mirrored = kind == Kind::l_shaped || kind == Kind::two_materials;
  if (is_plane(family)) return (is_mirrored ? 6 : 12) * (is_merged ? 2 : 1);
  return (is_mirrored ? 3 : kind == Kind::peaked ? 6 : 4) + (is_merged ? 1 : 0);
}

class Estimate : public testing::TestWithParam<std::tuple<MeshFamily, Kind, bool>> {};

TEST_P(Estimate, IsWithinAFactorOfTwo) {
  const auto [family, kind, is_merged] = GetParam();
  const HardProblem hard(kind, family, resolution_for(kind, family, is_merged), is_merged ? 20 : 100);
  for (int order = 1; order <= 3; ++order) {
    for (const Space space : {Space::serendipity, Space::full}) {
      if (space == Space::full && (order == 1 || family == MeshFamily::voronoi)) continue;
      const Solution solution = solve(hard.mesh, hard.problem,
                                      {.order = order,
                                       .quadrature_degree = is_plane(family) ? 20 : 2 * order + 1,
                                       .space = space,
                                       .estimate_error = true});
      const double ratio =
          solution.estimate.value_or(ErrorEstimate()).relative / hard.relative_error(solution);
      EXPECT_GT(ratio, 0.5) << "order " << order;
      EXPECT_LT(ratio, 2) << "order " << order;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(All, Estimate,
                         testing::Combine(testing::Values(MeshFamily::tri, MeshFamily::quad, MeshFamily::tet,
                                                          MeshFamily::hex, MeshFamily::voronoi),
                                          testing::Values(Kind::smooth, Kind::peaked, Kind::l_shaped,
                                                          Kind::two_materials),
                                          testing::Bool()));

// No weight was fitted to cut cells, or to these shapes. The solution is that of a point source outside them.
TEST(EstimateOnCutCells, IsWithinAFactorOfTwo) {
  for (int seed = 1; seed <= 12; ++seed) {
    const RandomUnion model = random_union(seed);
    const Mesh mesh = cut(model.mesh, model.options).mesh;
    Box box;
    for (const Vec3& point : mesh.points) box.add(point);
    const Vec3 pole = box.high + 0.05 * (box.high - box.low);
    const std::string u =
        message("1 / sqrt((x - (", pole.x, "))^2 + (y - (", pole.y, "))^2 + (z - (", pole.z, "))^2)");
    for (const auto& [order, tolerance] : {std::pair{2, 0.0}, {1, 0.03}, {1, 0.003}}) {
      const Solution solution = solve(mesh, {.source = "0", .boundary_value = u, .exact_solution = u},
                                      {.order = order,
                                       .quadrature_degree = 7,
                                       .space = Space::serendipity,
                                       .estimate_error = true,
                                       .tolerance = tolerance,
                                       .split_cells = true});
      const double ratio = solution.estimate.value_or(ErrorEstimate()).relative /
                           solution.errors.value_or(Errors()).relative_h1;
      EXPECT_GT(ratio, 0.5) << "seed " << seed << ", tolerance " << tolerance;
      EXPECT_LT(ratio, 2) << "seed " << seed << ", tolerance " << tolerance;
    }
  }
}

struct Goal {
  Kind kind;
  MeshFamily family;
  int resolution;
  double merge_percent;
  double tolerance;
};

class Tolerance : public testing::TestWithParam<Goal> {};

TEST_P(Tolerance, IsMetWithFewDofs) {
  const auto [kind, family, resolution, merge_percent, tolerance] = GetParam();
  const HardProblem hard(kind, family, resolution, merge_percent);
  SolveOptions options{
      .quadrature_degree = is_plane(family) ? 20 : 9, .space = Space::serendipity, .tolerance = tolerance};
  const Solution adapted = solve(hard.mesh, hard.problem, options);
  const double error = hard.relative_error(adapted);
  ASSERT_GT(adapted.rounds.size(), 1U);
  EXPECT_LE(adapted.rounds.back().estimate, tolerance);
  EXPECT_LE(error, 1.5 * tolerance);
  if (kind != Kind::peaked && kind != Kind::l_shaped) return;
  // No single order with less than twice the DOFs is as accurate.
  options.tolerance = 0;
  for (; options.order <= highest_order; ++options.order) {
    const Solution uniform = solve(hard.mesh, hard.problem, options);
    if (uniform.dofs >= 2 * adapted.dofs) break;
    EXPECT_GT(hard.relative_error(uniform), error) << "order " << options.order;
  }
}

INSTANTIATE_TEST_SUITE_P(All, Tolerance,
                         testing::Values(Goal{Kind::smooth, MeshFamily::tri, 10, 100, 1e-3},
                                         Goal{Kind::smooth, MeshFamily::quad, 20, 20, 1e-4},
                                         Goal{Kind::smooth, MeshFamily::tet, 5, 20, 0.1},
                                         Goal{Kind::smooth, MeshFamily::voronoi, 4, 100, 0.05},
                                         Goal{Kind::two_materials, MeshFamily::quad, 7, 100, 1e-3},
                                         Goal{Kind::two_materials, MeshFamily::hex, 4, 20, 0.02},
                                         Goal{Kind::peaked, MeshFamily::tri, 14, 100, 0.03},
                                         Goal{Kind::peaked, MeshFamily::quad, 24, 20, 0.01},
                                         Goal{Kind::peaked, MeshFamily::tet, 7, 100, 0.15},
                                         Goal{Kind::peaked, MeshFamily::hex, 9, 100, 0.1},
                                         Goal{Kind::l_shaped, MeshFamily::tri, 7, 100, 0.02},
                                         Goal{Kind::l_shaped, MeshFamily::quad, 12, 20, 0.03},
                                         Goal{Kind::l_shaped, MeshFamily::hex, 5, 100, 0.04}));

}  // namespace
}  // namespace vem::test
