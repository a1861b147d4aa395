#include "tests/support/checks.hpp"

namespace vem::test {
namespace {

/// The last cell must be refused by name, and marked when defects are tolerated.
void expect_defect(const std::vector<Cell>& cells, Defect defect, const std::vector<Vec3>& more_points = {}) {
  std::vector<Vec3> points = regular_soup(3, 1).points;
  points.insert(points.end(), more_points.begin(), more_points.end());
  const Grid grid = make_grid(points, cells);
  EXPECT_EQ(import_grid(*grid, {.tolerate_defects = true}).defects.back(), defect);
  EXPECT_THAT(error_of([&] { read_grid(*grid); }),
              AllOf(HasSubstr(std::string(describe(defect))), HasSubstr("Defect array")));
}

const Cell corner_tet{VTK_TETRA, {0, 1, 2, 4}};

TEST(Defects, ACellListedTwice) {
  expect_defect({corner_tet, {VTK_TETRA, {1, 2, 4, 7}}, {VTK_TETRA, {4, 1, 0, 2}}}, Defect::duplicate);
  expect_defect({{VTK_TRIANGLE, {0, 1, 2}}, {VTK_TRIANGLE, {0, 2, 1}}}, Defect::duplicate);
}

TEST(Defects, ZeroMeasure) {
  expect_defect({corner_tet, {VTK_TETRA, {0, 1, 2, 3}}}, Defect::degenerate);
  expect_defect({{VTK_TETRA, {0, 1, 2, 2}}}, Defect::degenerate);
  expect_defect({{VTK_HEXAHEDRON, {0, 1, 3, 2, 0, 1, 3, 2}}}, Defect::degenerate);
  expect_defect({{VTK_TRIANGLE, {0, 1, 8}}}, Defect::degenerate, {{2, 0, 0}});
  expect_defect({{VTK_POLYGON, {0, 1}}}, Defect::degenerate);
  expect_defect({{VTK_POLYGON, {}}}, Defect::degenerate);
}

TEST(Defects, AnOpenPolyhedron) {
  expect_defect({{VTK_POLYHEDRON, {3, 3, 0, 2, 1, 3, 0, 1, 4, 3, 1, 2, 4}}}, Defect::open);
}

TEST(Defects, CoordinatesThatAreNotFinite) {
  expect_defect({corner_tet, {VTK_TETRA, {1, 2, 4, 8}}}, Defect::not_finite, {{NAN, 1, 1}});
  expect_defect({{VTK_TRIANGLE, {0, 1, 8}}}, Defect::not_finite, {{HUGE_VAL, 1, 0}});
}

TEST(Defects, AFaceWithThreeCells) {
  expect_defect({corner_tet, {VTK_TETRA, {1, 2, 4, 7}}, {VTK_TETRA, {1, 2, 4, 8}}}, Defect::non_manifold,
                {{2, 2, 2}});
  expect_defect({{VTK_TRIANGLE, {0, 1, 2}}, {VTK_TRIANGLE, {0, 1, 4}}, {VTK_TRIANGLE, {0, 1, 7}}},
                Defect::non_manifold);
}

TEST(Defects, SelfIntersectionAndOverlap) {
  expect_defect({{VTK_QUAD, {0, 1, 2, 3}}}, Defect::self_intersecting);
  expect_defect({{VTK_HEXAHEDRON, {0, 1, 3, 2, 4, 5, 6, 7}}}, Defect::self_intersecting);
  expect_defect({corner_tet, {VTK_TETRA, {0, 1, 2, 7}}}, Defect::self_intersecting);
  expect_defect({{VTK_TRIANGLE, {0, 1, 2}}, {VTK_TRIANGLE, {0, 1, 3}}}, Defect::self_intersecting);
}

TEST(Defects, OverlappingPyramidsPointToTheOpenFoamReader) {
  const auto error = [](const Cell& cell) {
    return error_of([&] { read_grid(*make_grid(regular_soup(3, 1).points, {cell, cell})); });
  };
  EXPECT_THAT(error({VTK_PYRAMID, {0, 1, 3, 2, 4}}), HasSubstr("turn its Decompose Polyhedra off"));
  EXPECT_THAT(error(corner_tet), testing::Not(HasSubstr("Decompose")));
}

TEST(Defects, InputsWithNothingToRead) {
  EXPECT_THAT(error_of([] { read_grid(*Grid::New()); }), HasSubstr("empty"));
  EXPECT_THAT(error_of([] {
                read_grid(*make_grid({{0, 0}, {1, 0}}, {{VTK_LINE, {0, 1}}}));
              }),
              HasSubstr("only points and lines"));
  EXPECT_THAT(error_of([] {
                read_grid(*make_grid({{0, 0}, {1, 0}}, {{VTK_TRIANGLE, {0, 1, 9}}}));
              }),
              HasSubstr("does not exist"));
  EXPECT_THAT(error_of([] {
                read_grid(*make_grid({{0, 0}, {1, 0}}, {{VTK_TETRA, {0, 1}}}));
              }),
              HasSubstr("too few"));
}

}  // namespace
}  // namespace vem::test
