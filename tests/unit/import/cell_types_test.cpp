#include <numbers>

#include "tests/support/checks.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/interior.hpp"

namespace vem::test {
namespace {

void expect_one_cell(const std::vector<Vec3>& points, const Cell& cell, double measure, Index faces) {
  SCOPED_TRACE(cell.type);
  const Mesh mesh = read_grid(*make_grid(points, {cell}));
  expect_valid_mesh(mesh);
  EXPECT_NEAR(total_measure(mesh), measure, 1e-14);
  EXPECT_EQ(mesh.face_count(), faces);
}

// Corner i of the cube has the bits of i as its coordinates.
const std::vector<Vec3> cube = regular_soup(3, 1).points;

TEST(CellTypes, EveryLinearTypeIsRead) {
  expect_one_cell(cube, {VTK_TRIANGLE, {0, 1, 2}}, 0.5, 3);
  expect_one_cell(cube, {VTK_QUAD, {0, 1, 3, 2}}, 1, 4);
  expect_one_cell(cube, {VTK_PIXEL, {0, 1, 2, 3}}, 1, 4);
  expect_one_cell(cube, {VTK_POLYGON, {0, 1, 3, 2}}, 1, 4);
  expect_one_cell(cube, {VTK_TRIANGLE_STRIP, {0, 1, 2, 3}}, 1, 5);
  expect_one_cell(cube, {VTK_TETRA, {0, 1, 2, 4}}, 1.0 / 6, 4);
  expect_one_cell(cube, {VTK_PYRAMID, {0, 1, 3, 2, 4}}, 1.0 / 3, 5);
  expect_one_cell(cube, {VTK_WEDGE, {0, 2, 1, 4, 6, 5}}, 0.5, 5);
  expect_one_cell(cube, {VTK_HEXAHEDRON, {0, 1, 3, 2, 4, 5, 7, 6}}, 1, 6);
  expect_one_cell(cube, {VTK_VOXEL, {0, 1, 2, 3, 4, 5, 6, 7}}, 1, 6);
  expect_one_cell(cube, {VTK_CONVEX_POINT_SET, {5, 1, 2, 7, 4, 0, 6, 3}}, 1, 6);
}

TEST(CellTypes, PentagonalAndHexagonalPrisms) {
  for (const int sides : {5, 6}) {
    std::vector<Vec3> points;
    Cell prism{sides == 5 ? VTK_PENTAGONAL_PRISM : VTK_HEXAGONAL_PRISM};
    const double angle = 2 * std::numbers::pi / sides;
    for (int i = 0; i < 2 * sides; ++i) {
      points.push_back({std::cos(i * angle), std::sin(i * angle), i < sides ? 0.0 : 1.0});
      prism.ids.push_back(i);
    }
    expect_one_cell(points, prism, sides * std::sin(angle) / 2, sides + 2);
  }
}

TEST(CellTypes, InvertedCellsAreTurnedOutwards) {
  expect_one_cell(cube, {VTK_TETRA, {0, 2, 1, 4}}, 1.0 / 6, 4);
  expect_one_cell(cube, {VTK_WEDGE, {0, 1, 2, 4, 5, 6}}, 0.5, 5);
  expect_one_cell(cube, {VTK_POLYHEDRON, {4, 3, 0, 1, 2, 3, 0, 1, 4, 3, 1, 2, 4, 3, 4, 2, 0}}, 1.0 / 6, 4);
}

TEST(CellTypes, RepeatedVerticesCollapseACell) {
  expect_one_cell(cube, {VTK_QUAD, {0, 1, 2, 2}}, 0.5, 3);
  expect_one_cell(cube, {VTK_POLYGON, {0, 1, 3, 2, 0}}, 1, 4);
  expect_one_cell(cube, {VTK_HEXAHEDRON, {0, 1, 2, 2, 4, 5, 6, 6}}, 0.5, 5);
  expect_one_cell(cube, {VTK_HEXAHEDRON, {0, 1, 3, 2, 4, 4, 4, 4}}, 1.0 / 3, 5);
  expect_one_cell(cube, {VTK_HEXAHEDRON, {0, 1, 2, 2, 4, 4, 4, 4}}, 1.0 / 6, 4);
  std::vector<Vec3> doubled = cube;
  doubled[3] = cube[2];
  doubled[7] = cube[6];
  expect_one_cell(doubled, {VTK_HEXAHEDRON, {0, 1, 3, 2, 4, 5, 7, 6}}, 0.5, 5);
}

TEST(CellTypes, QuadraticCellsKeepTheirCurves) {
  const std::vector<Vec3> points{{0, 0}, {1, 0}, {0, 1}, {0.5, -0.1}, {0.5, 0.5}, {0, 0.5}};
  const Import import = import_grid(*make_grid(points, {{VTK_QUADRATIC_TRIANGLE, {0, 1, 2, 3, 4, 5}}}));
  EXPECT_DOUBLE_EQ(total_measure(import.mesh), 0.5);
  ASSERT_EQ(import.mesh.bends.shapes.size(), 1);
  EXPECT_NEAR(import.mesh.bends.shapes[0].moved({0.5, 0}).y, -0.1, 1e-15);
  EXPECT_TRUE(import.warnings.empty());
}

TEST(CellTypes, LowerCellsAreSetAsideAndMatchedToFaces) {
  std::vector<Vec3> points = cube;
  points.insert(points.end(), {cube[4], cube[5], cube[7], cube[6]});
  const Import import = import_grid(*make_grid(points, {{VTK_VERTEX, {0}},
                                                        {VTK_LINE, {0, 1}},
                                                        {VTK_QUAD, {0, 1, 3, 2}},
                                                        {VTK_VOXEL, {0, 1, 2, 3, 4, 5, 6, 7}},
                                                        {VTK_QUAD, {8, 9, 10, 11}}}));
  EXPECT_THAT(import.cell_origins, ElementsAre(3));
  ASSERT_EQ(import.face_cells.size(), 2);
  EXPECT_EQ(face_centroid(import.mesh, import.face_cells[0].face), (Vec3{0.5, 0.5, 0}));
  EXPECT_EQ(face_centroid(import.mesh, import.face_cells[1].face), (Vec3{0.5, 0.5, 1}));
  EXPECT_EQ(import.point_vertices[10], 7);
  EXPECT_THAT(import.warnings, IsEmpty());
}

TEST(Interior, CountsTheDofsOfAGrid) {
  const InteriorCounts counts = count_interior(regular_mesh(3, 3));
  EXPECT_THAT(counts.entities, ElementsAre(8, 36, 54, 27));
  EXPECT_EQ(counts.dofs(2), 5 * 5 * 5);
  EXPECT_EQ(count_interior(regular_mesh(2, 3)).dofs(3), 4 + 2 * 12 + 3 * 9);
}

TEST(Tiling, StaysInsideCellsThatAreNotStarShaped) {
  for (const int dimension : {2, 3}) {
    const Mesh mesh = u_shaped_mesh(dimension, 3);
    std::vector<Simplex> simplices;
    tile_cell(mesh, 0, simplices);
    double measure = 0;
    for (const Simplex& simplex : simplices) {
      measure += simplex.measure;
      const Vec3 middle =
          std::accumulate(simplex.corners.begin(), simplex.corners.begin() + dimension + 1, Vec3{}) /
          (dimension + 1);
      EXPECT_FALSE(middle.x > 1.0 / 3 && middle.x < 2.0 / 3 && middle.y > 1.0 / 3);
    }
    EXPECT_NEAR(measure, 7 / std::pow(3, dimension), 1e-14);
  }
}

}  // namespace
}  // namespace vem::test
