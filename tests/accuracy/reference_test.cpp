#include <cstdlib>

#include "tests/support/checks.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/problems.hpp"
#include "vem/mesh/interior.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {
namespace {

TEST(Reference, Quality) {
  SKIP_WITHOUT_SHARED();
  const auto rows = reference_rows("quality.csv");
  ASSERT_FALSE(rows.empty());
  for (auto row : rows) {
    SCOPED_TRACE(row["mesh"]);
    const Mesh mesh = shared_mesh(row["mesh"]);
    const QualitySummary summary = summarize(mesh);
    EXPECT_EQ(mesh.vertex_count(), std::stoi(row["vertices"]));
    EXPECT_EQ(summary.cells, std::stoi(row["cells"]));
    for (int order = 1; order <= 3; ++order)
      EXPECT_EQ(count_interior(mesh).dofs(order), std::stoi(row[message("dofs_k", order)]));
    EXPECT_NEAR(summary.mesh_quality, std::stod(row["mesh_quality"]), 1e-4);
    EXPECT_NEAR(summary.min_quality, std::stod(row["min_quality"]), 1e-4);
    EXPECT_EQ(summary.not_star_shaped, std::stoi(row["not_star_shaped"]));
  }
}

// Rows of 20,000 DOFs and more run if PARAVEM_ALL_ROWS is set.
TEST(Reference, PolydimErrors) {
  SKIP_WITHOUT_SHARED();
  const auto rows = reference_rows("polydim.csv");
  ASSERT_FALSE(rows.empty());
  for (auto row : rows) {
    if (std::stoi(row["interior_dofs"]) >= 20000 && std::getenv("PARAVEM_ALL_ROWS") == nullptr) continue;
    SCOPED_TRACE(row["mesh"] + " at order " + row["k"]);
    const Mesh mesh = shared_mesh(row["mesh"]);
    const auto solve_with = [&](Stabilization stabilization, int degree) {
      return solve(
          mesh, bubble_problem(mesh.dimension),
          {.order = std::stoi(row["k"]), .stabilization = stabilization, .quadrature_degree = degree});
    };
    const Solution textbook = solve_with(Stabilization::dofi_dofi, 12);
    EXPECT_EQ(textbook.dofs, std::stoi(row["interior_dofs"]));
    const auto expect_match = [&](double found, const std::string& column) {
      const double expected = std::stod(row[column]);
      EXPECT_NEAR(found, expected, (row["trust"] == "loose" ? 1e-2 : 1e-5) * expected + 1e-11) << column;
    };
    if (row["trust"] != "none") expect_match(textbook.errors->relative_h1, "error_h1");
    if (row["trust"] == "both" || row["trust"] == "loose")
      expect_match(textbook.errors->relative_l2, "error_l2");

    const Errors automatic = *solve_with(Stabilization::automatic, 0).errors;
    EXPECT_LE(automatic.relative_l2, 1.1 * textbook.errors->relative_l2);
    EXPECT_LE(automatic.relative_h1, 1.1 * textbook.errors->relative_h1);
  }
}

Errors automatic_errors(const Mesh& mesh, int order) {
  return *solve(mesh, bubble_problem(mesh.dimension), {.order = order}).errors;
}

TEST(Reference, AutomaticIsRightOnThinCells) {
  SKIP_WITHOUT_SHARED();
  EXPECT_LE(automatic_errors(shared_mesh("paper/tri_4.off"), 3).relative_l2, 5e-8);
  EXPECT_LE(automatic_errors(shared_mesh("cube/tet_1k.vtu"), 4).relative_l2, 1e-4);
  EXPECT_LE(automatic_errors(shared_mesh("cube/voro_200.vtu"), 2).relative_l2, 1.2e-2);
  const Mesh coarse = shared_mesh("paper/tri_3.off");
  const Mesh fine = shared_mesh("paper/tri_5.off");
  for (int order = 1; order <= 3; ++order) {
    const Errors before = automatic_errors(coarse, order);
    const Errors after = automatic_errors(fine, order);
    EXPECT_GT(rate(coarse, before.relative_l2, fine, after.relative_l2), order + 0.9);
    EXPECT_GT(rate(coarse, before.relative_h1, fine, after.relative_h1), order - 0.1);
  }
}

}  // namespace
}  // namespace vem::test
