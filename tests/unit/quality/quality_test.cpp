#include "tests/support/checks.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {
namespace {

CellQuality score_polygon(const std::vector<Vec3>& points) {
  Cell cell{VTK_POLYGON, std::vector<vtkIdType>(points.size())};
  std::iota(cell.ids.begin(), cell.ids.end(), 0);
  return score_cells(read_grid(*make_grid(points, {cell})))[0];
}

void expect_ratios(const CellQuality& score, const std::vector<double>& expected) {
  std::vector<double> found{score.quality, score.kernel_ratio, score.size_ratio, score.count_ratio,
                            score.alignment_ratio};
  found.resize(expected.size());
  EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(1e-6), expected));
}

// The values follow by hand from equations (4) to (6) of Sorgente et al.
TEST(Quality, OfSimpleShapes) {
  expect_ratios(score_polygon({{0, 0}, {1, 0}, {0.5, std::sqrt(0.75)}}), {0.941282, 1, 0.658037, 1, 1});
  expect_ratios(score_polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}}), {0.905006, 1, 0.707107, 0.75, 1});
  expect_ratios(score_polygon({{0.25, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}),
                {0.608306, 1, 0.176777, 0.6, 1.0 / 3});
  expect_ratios(score_polygon({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}),
                {0.453818, 1.0 / 3, 0.353553, 0.5, 1});
  const Grid tetrahedron = make_grid(regular_soup(3, 1).points, {{VTK_TETRA, {0, 3, 5, 6}}});
  expect_ratios(score_cells(read_grid(*tetrahedron))[0], {0.887175, 1, 0.574159, 1});
  expect_ratios(score_cells(regular_mesh(3, 1))[0], {0.821755, 1, 0.642229, 0.708333});
}

TEST(Quality, TheKernelOfAnLIsItsCornerAndAUHasNone) {
  for (const int dimension : {2, 3}) {
    EXPECT_NEAR(score_cells(l_shaped_mesh(dimension, 2))[0].kernel_ratio, 1.0 / 3, 1e-12);
    const QualitySummary summary = summarize(u_shaped_mesh(dimension, 3));
    EXPECT_EQ(summary.min_quality, 0);
    EXPECT_EQ(summary.not_star_shaped, dimension == 2 ? 1 : 3);
  }
}

TEST(Quality, TheShortPathForTetrahedraAgreesWithTheGeneralOne) {
  const Mesh mesh = random_mesh(MeshFamily::tet, 3);
  const std::vector<CellQuality> scores = score_cells(mesh);
  PolyhedronScorer scorer(mesh.points, mesh.precision);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    scorer.clear();
    for (const Index face : mesh.cell_faces[cell]) {
      scorer.add_face(mesh.face_vertices[face], face_shape(mesh.points, mesh.face_vertices[face], 0),
                      mesh.points_outward(face, cell));
    }
    ASSERT_NEAR(scorer.score(mesh.cell_vertices[cell]).quality, scores[cell].quality, 1e-11);
  }
}

TEST(Quality, SurvivesRotationScalingAndFloat32) {
  for (const Mesh& mesh :
       {l_shaped_mesh(2, 6), u_shaped_mesh(2, 6), l_shaped_mesh(3, 4), u_shaped_mesh(3, 3)}) {
    const std::vector<CellQuality> upright = score_cells(mesh);
    for (const double scale : {1e-6, 1e3}) {
      const Grid grid = write_grid(moved(disconnect(mesh), [&](const Vec3& p) {
        return scale * (rotated(p) + Vec3{2, -1, 3});
      }));
      vtkNew<vtkPoints> rounded;
      rounded->GetData()->DeepCopy(grid->GetPoints()->GetData());
      ASSERT_EQ(rounded->GetDataType(), VTK_FLOAT);
      grid->SetPoints(rounded);
      const std::vector<CellQuality> scores = score_cells(read_grid(*grid));
      ASSERT_EQ(scores.size(), upright.size());
      for (std::size_t cell = 0; cell < scores.size(); ++cell)
        ASSERT_NEAR(scores[cell].quality, upright[cell].quality, 2e-5);
    }
  }
}

}  // namespace
}  // namespace vem::test
