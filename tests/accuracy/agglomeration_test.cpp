#include "tests/support/checks.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/interior.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {
namespace {

double textbook_error(const Mesh& mesh, const Problem& problem, int order) {
  return solve(
             mesh, problem,
             {.order = order, .stabilization = Stabilization::dofi_dofi, .quadrature_degree = 2 * order + 3})
      .errors->relative_l2;
}

TEST(Agglomeration, BeatsTheAuthorsMeshes) {
  SKIP_WITHOUT_SHARED();
  int compared = 0;
  for (const std::string name : {"tri_4", "tri_5", "quad_4", "quad_5"}) {
    SCOPED_TRACE(name);
    const Mesh fine = shared_mesh("paper/" + name + ".off");
    const Mesh mesh = agglomerate(fine).mesh;
    const QualitySummary summary = summarize(mesh);
    EXPECT_NEAR(mesh.cell_count() / (0.2 * fine.cell_count()), 1, 0.01);
    EXPECT_GE(summary.mesh_quality, 0.84);
    EXPECT_GE(summary.min_quality, 0.25);
    const std::string theirs = "paper/" + name.substr(0, name.size() - 2) + "20_" + name.back() + ".off";
    for (auto row : reference_rows("polydim.csv")) {
      if (row["mesh"] != theirs) continue;
      const int order = std::stoi(row["k"]);
      EXPECT_LE(count_interior(mesh).dofs(order), std::stoi(row["interior_dofs"]));
      EXPECT_LE(textbook_error(mesh, bubble_problem(2), order),
                (name[0] == 't' ? 0.7 : 0.85) * std::stod(row["error_l2"]));
      ++compared;
    }
  }
  EXPECT_EQ(compared, 12);
}

TEST(Agglomeration, SavesMoreDofsOnTetrahedraThanThePaper) {
  SKIP_WITHOUT_SHARED();
  for (const char* name : {"cube/tet_10k.vtu", "cube/tet_80k.vtu"}) {
    const Mesh fine = shared_mesh(name);
    const Mesh mesh = agglomerate(fine).mesh;
    EXPECT_GE(summarize(mesh).mesh_quality, 0.8);
    EXPECT_GT(summarize(mesh).min_quality, 0);
    EXPECT_LE(100 * count_interior(mesh).dofs(2), 50 * count_interior(fine).dofs(2));
    EXPECT_LE(100 * count_interior(mesh).dofs(3), 44 * count_interior(fine).dofs(3));
  }
}

void expect_better_than_metis(const Mesh& fine, const Problem& problem) {
  const Mesh ours = agglomerate(fine).mesh;
  const Mesh theirs = agglomerate(fine, {.method = AgglomerationMethod::metis}).mesh;
  for (int order = 1; order <= 3; ++order) {
    EXPECT_LE(count_interior(ours).dofs(order), count_interior(theirs).dofs(order));
    EXPECT_LE(textbook_error(ours, problem, order), textbook_error(theirs, problem, order));
  }
}

TEST(Agglomeration, BeatsMetisOnTheCube) {
  SKIP_WITHOUT_SHARED();
  for (const char* name : {"cube/tet_10k.vtu", "cube/hexrand_16.vtu"})
    expect_better_than_metis(shared_mesh(name), bubble_problem(3));
}

TEST(Agglomeration, RepairKeepsMostOfTheTriangles) {
  SKIP_WITHOUT_SHARED();
  const Mesh fine = shared_mesh("paper/tri_4.off");
  const Mesh mesh = agglomerate(fine, {.method = AgglomerationMethod::repair}).mesh;
  EXPECT_GE(mesh.cell_count(), 0.9 * fine.cell_count());
  EXPECT_LT(textbook_error(mesh, bubble_problem(2), 3), 1e-7);
  const auto condition = [](const Mesh& m) {
    return *solve(m, {}, {.order = 2, .estimate_condition = true}).condition_number;
  };
  EXPECT_LT(condition(mesh), condition(fine) / 10);
}

Mesh heat_sink() { return read_grid(*load_grid(source_dir() / "docs/examples/heat_sink.vtu")); }

TEST(HeatSink, BeatsMetis) {
  const std::string u = "sin(60*x + 1) * cos(80*y) * sin(100*z + 1)";
  expect_better_than_metis(heat_sink(), {.source = "20000 * " + u,
                                         .boundary_value = u,
                                         .exact_solution = u,
                                         .exact_gradient = {"0", "0", "0"}});
}

TEST(HeatSink, ItsSmallDetailsStayFinelyMeshed) {
  const Mesh fine = heat_sink();
  const Agglomeration result = agglomerate(fine);
  const Lists members = group_by(result.labels, result.mesh.cell_count());
  double near_cells = 0;
  double near_groups = 0;
  for (Index cell = 0; cell < fine.cell_count(); ++cell) {
    if (norm(cell_moments(fine, cell).centroid - Vec3{0, -0.018, 0.003}) > 0.0015) continue;
    ++near_cells;
    near_groups += 1.0 / count(members[result.labels[cell]]);
  }
  ASSERT_GT(near_cells, 500);
  EXPECT_LT(near_cells / near_groups, 7);
}

TEST(Metis, CopesWithTheWeightsOfOverAHundredAndThirtyThousandCells) {
  const Mesh fine = random_mesh(MeshFamily::tri, 270);
  ASSERT_GT(fine.cell_count(), 130000);
  const Mesh mesh = agglomerate(fine, {.method = AgglomerationMethod::metis}).mesh;
  EXPECT_NEAR(mesh.cell_count() / (0.2 * fine.cell_count()), 1, 0.05);
  EXPECT_NEAR(total_measure(mesh), 1, 1e-11);
}

}  // namespace
}  // namespace vem::test
