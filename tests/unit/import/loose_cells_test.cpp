#include "tests/support/checks.hpp"

namespace vem::test {
namespace {

/// The warnings for two unit cubes, side by side along x, with some more cells. Points 12 on are the extra
/// ones.
std::vector<std::string> warnings_with(std::vector<Cell> cells, const std::vector<Vec3>& extra = {}) {
  std::vector<Vec3> points;
  for (const double x : {0, 1, 2}) points.insert(points.end(), {{x, 0, 0}, {x, 1, 0}, {x, 1, 1}, {x, 0, 1}});
  points.insert(points.end(), extra.begin(), extra.end());
  cells.push_back({VTK_HEXAHEDRON, {0, 1, 2, 3, 4, 5, 6, 7}});
  cells.push_back({VTK_HEXAHEDRON, {4, 5, 6, 7, 8, 9, 10, 11}});
  std::transform(points.begin(), points.end(), points.begin(), rotated);
  return import_grid(*make_grid(points, cells)).warnings;
}

TEST(LooseCells, WhatLiesOnFacesAndEdgesIsNotWorthAWarning) {
  EXPECT_THAT(warnings_with({{VTK_QUAD, {4, 5, 6, 7}}, {VTK_POLY_LINE, {0, 4, 8, 9}}, {VTK_VERTEX, {12}}},
                            {{5, 5, 5}}),
              IsEmpty());
  EXPECT_THAT(warnings_with({{VTK_TRIANGLE, {12, 13, 14}}, {VTK_LINE, {12, 13}}},
                            {{0, 0, 0}, {0.2, 0, 0}, {0, 0.2, 0}}),
              IsEmpty());
}

TEST(LooseCells, ShellsAndBarsElsewhereAreCounted) {
  EXPECT_THAT(warnings_with({{VTK_QUAD, {8, 9, 13, 12}}, {VTK_QUAD, {0, 1, 6, 7}}}, {{3, 0, 0}, {3, 1, 0}}),
              ElementsAre(HasSubstr("Ignored 2 shell cells lying")));
  EXPECT_THAT(warnings_with({{VTK_POLY_LINE, {8, 12, 13}}, {VTK_LINE, {0, 10}}}, {{3, 0, 0}, {3, 1, 0}}),
              ElementsAre(HasSubstr("Ignored 2 bars")));
  EXPECT_THAT(warnings_with({{VTK_LINE, {12, 13}}}, {{0.2, 0.5, 0.5}, {0.8, 0.5, 0.5}}),
              ElementsAre(HasSubstr("1 bar ")));
}

TEST(LooseCells, ABarBesideASurface) {
  const std::vector<Vec3> points{{0, 0}, {1, 0}, {0, 1}, {2, 0}};
  EXPECT_THAT(
      import_grid(*make_grid(points, {{VTK_TRIANGLE, {0, 1, 2}}, {VTK_LINE, {0, 1}}, {VTK_LINE, {1, 3}}}))
          .warnings,
      ElementsAre(AllOf(HasSubstr("1 bar "), HasSubstr("(1, 0, 0)"))));
}

}  // namespace
}  // namespace vem::test
