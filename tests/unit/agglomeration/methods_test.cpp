#include "vem/agglomeration/methods.hpp"

#include <set>

#include "tests/support/checks.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {
namespace {

/// Unit squares in a row, with a gap after every `run` of them.
Mesh squares(int cells, int run) {
  CellSoup soup{2};
  for (int cell = 0; cell < cells; ++cell) {
    const int gaps = cell / run;
    const double x = cell + gaps;
    if (cell % run == 0) soup.points.insert(soup.points.end(), {{x, 0}, {x, 1}});
    soup.points.insert(soup.points.end(), {{x + 1, 0}, {x + 1, 1}});
    const Index last = count(soup.points) - 1;
    soup.polygons.push_back({last - 3, last - 1, last, last - 2});
  }
  return connect(soup);
}

Agglomeration by_metis(const Mesh& mesh, double percent) {
  return agglomerate(mesh, {.method = AgglomerationMethod::metis, .target_percent = percent});
}

TEST(Metis, OnePart) { EXPECT_EQ(by_metis(regular_mesh(2, 10), 1).mesh.cell_count(), 1); }

TEST(Metis, OneToFiveCells) {
  for (int cells = 1; cells <= 5; ++cells) {
    for (const double percent : {5, 20, 50, 90}) {
      const Mesh mesh = by_metis(squares(cells, cells), percent).mesh;
      expect_valid_mesh(mesh);
      EXPECT_DOUBLE_EQ(total_measure(mesh), cells);
    }
  }
}

TEST(Metis, SeparateBodies) {
  EXPECT_EQ(by_metis(squares(15, 5), 20).mesh.cell_count(), 3);
  const Agglomeration apart = by_metis(squares(12, 1), 20);
  EXPECT_EQ(apart.mesh.cell_count(), 12);
  EXPECT_THAT(apart.warning, HasSubstr("not reached"));
}

TEST(Metis, EmptyPartsAreDroppedWithoutAPrint) {
  testing::internal::CaptureStdout();
  const Agglomeration result = by_metis(random_mesh(MeshFamily::tri, 20), 90);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");
  expect_valid_mesh(result.mesh);
  EXPECT_LT(result.mesh.cell_count(), 0.8 * 800);
  EXPECT_THAT(result.warning, HasSubstr("empty"));
}

TEST(Metis, PartsThatAreNoDiscOrBallAreSplit) {
  const auto pieces = [](int dimension, const std::function<bool(Index)>& chosen) {
    const FineMesh fine(regular_mesh(dimension, 3), {});
    std::vector<Index> part;
    for (Index cell = 0; cell < fine.mesh.cell_count(); ++cell) {
      if (chosen(fine.input_cells[cell])) part.push_back(cell);
    }
    Groups groups(fine.mesh.cell_count());
    UnionScorer scorer(&fine, &groups);
    group_into_valid_pieces(fine, part, scorer, groups);
    for (const Index group : groups.occupied()) EXPECT_TRUE(scorer.is_disc_or_ball(groups.members(group)));
    return groups.size() - fine.mesh.cell_count() + count(part);
  };
  EXPECT_EQ(pieces(2, [](Index cell) { return cell % 3 != 1; }), 2) << "disconnected";
  EXPECT_EQ(pieces(2, [](Index cell) { return cell != 4; }), 2) << "a ring";
  EXPECT_EQ(pieces(2, [](Index cell) { return cell != 4 && cell != 0; }), 2) << "pinched at a vertex";
  EXPECT_GE(pieces(3, [](Index cell) { return cell % 9 != 4; }), 2) << "a torus";
  EXPECT_GE(pieces(3, [](Index cell) { return cell != 13; }), 2) << "a cavity";
  EXPECT_GE(pieces(3, [](Index cell) { return cell != 13 && cell != 0; }), 2) << "pinched at a vertex";
  EXPECT_EQ(pieces(3, [](Index cell) { return cell != 13 && cell != 4; }), 1) << "a cup";
}

TEST(Metis, WeightsFollowThePaperButCannotOverflow) {
  std::vector<double> qualities(100, 0.55);
  qualities[0] = 0;
  EXPECT_EQ(metis_weights(qualities)[0], 1);
  EXPECT_EQ(metis_weights(qualities)[1], 6);
  for (const int size : {130000, 4 * 130000, 8000000}) {
    const std::vector<Index> weights = metis_weights(std::vector<double>(size, 1));
    EXPECT_GT(weights[0], 16);
    EXPECT_LT(std::accumulate(weights.begin(), weights.end(), GlobalIndex{0}), 1 << 30);
  }
}

TEST(QualityMethod, ReachesAnyTargetWithStarShapedCells) {
  for (const Mesh& fine : {random_mesh(MeshFamily::tri, 16), random_mesh(MeshFamily::quad, 20),
                           random_mesh(MeshFamily::tet, 5), random_mesh(MeshFamily::hex, 7)}) {
    for (const double percent : {5, 12, 50, 75, 99}) {
      const Agglomeration result = agglomerate(fine, {.target_percent = percent});
      EXPECT_EQ(result.mesh.cell_count(), std::lround(fine.cell_count() * percent / 100));
      EXPECT_GT(summarize(result.mesh).min_quality, 0);
      EXPECT_EQ(result.warning, "");
    }
  }
}

TEST(QualityMethod, SaysHowFarItGotAndWhy) {
  const Agglomeration result = agglomerate(squares(20, 2), {.target_percent = 10});
  EXPECT_EQ(result.mesh.cell_count(), 10);
  EXPECT_THAT(result.warning,
              AllOf(HasSubstr("target of 2 cells"), HasSubstr("50%"), HasSubstr("star-shaped")));
}

TEST(QualityMethod, KeepsGrading) {
  const auto stretch = [](double x) { return std::expm1(3.5 * x); };
  const Mesh fine = connect(moved(regular_soup(2, 48), [&](const Vec3& p) {
    return (1 + stretch(p.x)) * Vec3{std::cos(3 * p.y), std::sin(3 * p.y)};
  }));
  const Agglomeration result = agglomerate(fine, {});
  // Cells at the outer rim have a thousand times the area of those at the inner.
  for (const int first_column : {0, 36}) {
    std::set<Index> labels;
    for (Index cell = 0; cell < fine.cell_count(); ++cell) {
      if (cell % 48 >= first_column && cell % 48 < first_column + 12) labels.insert(result.labels[cell]);
    }
    EXPECT_NEAR(12.0 * 48 / count(labels), 5, 1.2);
  }
}

TEST(QualityMethod, DoesNotDependOnWhereTheMeshLies) {
  for (const CellSoup& soup : {regular_soup(2, 12), make_test_mesh({MeshFamily::tri, 12}), regular_soup(3, 5),
                               make_test_mesh({MeshFamily::tet, 4})}) {
    const Mesh far = connect(moved(soup, [](const Vec3& p) { return 12 * rotated(p) + Vec3{6e5, 5.8e6}; }));
    EXPECT_EQ(agglomerate(far, {}).labels, agglomerate(connect(soup), {}).labels);
  }
}

TEST(Repair, MergesThinCellsAndLeavesTheRest) {
  for (const int dimension : {2, 3}) {
    const Mesh fine = connect(moved(regular_soup(dimension, 4), [](const Vec3& p) {
      return Vec3{p.x == 0.5 ? 0.2501 : p.x, p.y, p.z};
    }));
    const Agglomeration result = agglomerate(fine, {.method = AgglomerationMethod::repair});
    EXPECT_EQ(result.mesh.cell_count(), fine.cell_count() * 3 / 4);
    for (Index cell = 3; cell < fine.cell_count(); cell += 4)
      EXPECT_EQ(std::count(result.labels.begin(), result.labels.end(), result.labels[cell]), 1);
    for (const CellQuality& score : score_cells(result.mesh))
      EXPECT_GT(score.measure, 0.9 / fine.cell_count());
    EXPECT_EQ(
        agglomerate(regular_mesh(dimension, 4), {.method = AgglomerationMethod::repair}).mesh.cell_count(),
        fine.cell_count());
  }
}

TEST(Repair, FindsATinyCellOfGoodShape) {
  const CellSoup soup{
      2, {{0, 0}, {0.01, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0.01}}, {{0, 3, 8}, {0, 1, 5, 1, 2, 3, 4, 5}}};
  EXPECT_EQ(agglomerate(connect(soup), {.method = AgglomerationMethod::repair}).mesh.vertex_count(), 4);
}

}  // namespace
}  // namespace vem::test
