#include "vem/terms/terms.hpp"
#include <gtest/gtest.h>
#include <numbers>
#include <numeric>
#include "tests/support/meshes.hpp"
#include "vem/equation/discrete_space.hpp"
#include "vem/problem/placed_problem.hpp"

namespace vem::test {
namespace {

double sum_of(const Matrix& matrix) {
  double sum = 0;
  for (int i = 0; i < matrix.rows(); ++i)
    sum += std::accumulate(matrix[i], matrix[i] + matrix.columns(), 0.0);
  return sum;
}

// At order 1 the DOFs of the function 1 are all 1, so the sums of a term's entries are its integrals.
TEST(Terms, AddUpToTheirIntegralsOverTheBody) {
  const Mesh mesh = regular_mesh(2, 1);
  const SolveOptions options;
  for (const bool is_revolved : {false, true}) {
    const PlacedProblem placed(mesh, {.equation = Equation::heat,
                                      .source = "2",
                                      .conductivity = "9",
                                      .reaction = "3",
                                      .capacity = "5",
                                      .boundary_conditions = {{"nx > 0.9", BoundaryType::robin, "7", "4"}},
                                      .elsewhere = Elsewhere::insulated,
                                      .axisymmetric = is_revolved});
    const DiscreteSpace space(Entities(mesh, 1), placed.selection());
    const Discretization task{space.dofs, placed.model(), placed.selection(), options};
    Terms terms(task);
    Workspace work(task);
    LocalOperators local;
    local.start(work.enter_cell(0).dofs);
    for (const auto& term : terms.in_cells) term->add(work, {true, true, true}, local);
    const double volume = is_revolved ? std::numbers::pi : 1;
    EXPECT_NEAR(std::accumulate(local.load.begin(), local.load.end(), 0.0), 2 * volume, 1e-12);
    EXPECT_NEAR(sum_of(local.stiffness), 3 * volume, 1e-12);
    EXPECT_NEAR(sum_of(local.mass), 5 * volume, 1e-12);

    local.start(work.enter_wall(placed.selection().natural_faces.at(0)).dofs);
    terms.on_walls[0]->add(work, {true, true, true}, local);
    const double area = is_revolved ? 2 * std::numbers::pi : 1;
    EXPECT_NEAR(local.supplies.at(0).supply.heat, 28 * area, 1e-12);
    EXPECT_NEAR(sum_of(local.stiffness), 4 * area, 1e-12);
  }
}

}  // namespace

}  // namespace vem::test
