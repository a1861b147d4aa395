#include <gtest/gtest.h>
#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>
#include "tests/support/hard_problems.hpp"
#include "vem/element/element_store.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/results/solution_field.hpp"
#include "vem/results/split_solution.hpp"
#include "vem/solver/simulation.hpp"

namespace vem::test {
namespace {

using Kind = HardProblem::Kind;

SolveOptions splitting(double tolerance) {
  return {.keep_polynomials = true, .space = Space::serendipity, .tolerance = tolerance, .split_cells = true};
}

TEST(Splitting, GetsPastACornerThatStopsEveryOrder) {
  for (const MeshFamily family : {MeshFamily::tri, MeshFamily::quad}) {
    for (const Space space : {Space::serendipity, Space::full}) {
      const HardProblem hard(Kind::l_shaped, family, 3);
      SolveOptions options = splitting(1e-3);
      options.space = space;
      const Solution split = solve(hard.mesh, hard.problem, options);
      EXPECT_EQ(split.warnings, std::vector<std::string>());
      EXPECT_LT(hard.relative_error(split), 2e-3);
      EXPECT_LT(split.dofs, space == Space::full ? 2500 : 1000);
      options.split_cells = false;
      const Solution whole = solve(hard.mesh, hard.problem, options);
      EXPECT_GT(hard.relative_error(whole), 0.01);
      ASSERT_EQ(whole.warnings.size(), 1U);
      EXPECT_NE(whole.warnings[0].find("SplitCells is off"), std::string::npos);
    }
  }
}

TEST(Splitting, LaysThinCellsAlongASingularEdge) {
  const HardProblem hard(Kind::l_shaped, MeshFamily::hex, 2);
  const Solution solution = solve(hard.mesh, hard.problem, splitting(0.01));
  EXPECT_EQ(solution.warnings, std::vector<std::string>());
  EXPECT_LT(hard.relative_error(solution), 0.02);
  EXPECT_LT(solution.dofs, 3000);
}

TEST(Splitting, ReportsOnTheCallersCells) {
  const HardProblem hard(Kind::l_shaped, MeshFamily::quad, 2);
  const Solution solution = solve(hard.mesh, hard.problem, splitting(1e-3));
  ASSERT_NE(solution.detail, nullptr);
  const Mesh& fine = *solution.detail->cells.mesh;
  ASSERT_EQ(count(solution.vertex_values), hard.mesh.vertex_count());
  ASSERT_EQ(count(solution.cell_means), hard.mesh.cell_count());
  const auto exact = [](const Vec3& p) {
    return std::cbrt(p.x * p.x + p.y * p.y) * std::cos(2 * std::atan2(p.y - p.x, p.x + p.y) / 3);
  };
  double whole_sum = 0;
  double squares = 0;
  for (Index cell = 0; cell < hard.mesh.cell_count(); ++cell) {
    whole_sum += cell_measure(hard.mesh, cell) * solution.cell_means[cell];
    squares += std::pow(solution.estimate.value_or(ErrorEstimate()).cells.at(cell), 2);
    for (const Index vertex : hard.mesh.cell_vertices[cell]) {
      const Vec3 point = 0.98 * hard.mesh.points[vertex] + 0.02 * cell_moments(hard.mesh, cell).centroid;
      EXPECT_NEAR(solution.field->node_reader()(cell, point), exact(point), 3e-4);
    }
  }
  double fine_sum = 0;
  for (Index part = 0; part < fine.cell_count(); ++part)
    fine_sum += cell_measure(fine, part) * in_detail(solution).cell_means[part];
  EXPECT_NEAR(whole_sum, fine_sum, 1e-12);
  EXPECT_NEAR(std::sqrt(squares), solution.rounds.back().estimate, 1e-12);
}

TEST(Splitting, EndsWithAReasonWhereTheEnergyIsInfinite) {
  const Problem step{.source = "0",
                     .boundary_conditions = {{"y < 1e-9 && x < 0.5", BoundaryType::dirichlet, "1"}}};
  const Solution solution = solve(regular_mesh(2, 4), step, splitting(0.01));
  ASSERT_FALSE(solution.warnings.empty());
  EXPECT_NE(solution.warnings.back().find("out of reach"), std::string::npos);
  EXPECT_LT(solution.dofs, 3000);
}

TEST(ElementStore, BuildsOnlyWhatHasChanged) {
  const Mesh mesh = regular_mesh(3, 4);
  const PlacedProblem placed(mesh, {});
  const SolveOptions options{.space = Space::serendipity};
  const Edges edges = find_edges(mesh);
  std::vector<std::uint8_t> orders(edges.ends.size(), 2);
  const auto store = std::make_shared<ElementStore>(1e8);
  const auto estimate_with = [&](const std::shared_ptr<ElementStore>& used) {
    Simulation simulation(Entities(mesh, edges, orders, options.space), placed, options, {}, used);
    return simulation.estimate(simulation.at(0, {}), {}).estimate.cells;
  };
  EXPECT_EQ(estimate_with(store), estimate_with(nullptr));
  const std::int64_t first = store->built();
  EXPECT_GE(first, mesh.cell_count() + mesh.face_count());
  orders[0] = 4;
  EXPECT_EQ(estimate_with(store), estimate_with(nullptr));
  // An edge has at most four cells, with six faces each. Two threads may each build one.
  EXPECT_GT(store->built(), first);
  EXPECT_LE(store->built() - first, 2 * 4 * 7);
}

}  // namespace

}  // namespace vem::test
