#include <gtest/gtest.h>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>
#include "tests/support/meshes.hpp"
#include "vem/input/box_sides.hpp"
#include "vem/input/clicked_place.hpp"
#include "vem/input/face_shapes.hpp"
#include "vem/steps/read_input.hpp"

namespace vem::test {
namespace {

pipeline::Input input_of(const CellSoup& soup) {
  const Grid grid = write_grid(read_grid(*write_grid(soup)));
  pipeline::Run run{.input = grid};
  return pipeline::read_input(run, {});
}

/// A quarter of a pipe, between the radii 1 and 2.
CellSoup bent_soup(int dimension) {
  return moved(regular_soup(dimension, 6), [](const Vec3& p) {
    return Vec3{(1 + p.x) * std::cos(std::numbers::pi / 2 * p.y),
                (1 + p.x) * std::sin(std::numbers::pi / 2 * p.y), p.z};
  });
}

/// -1 after a miss.
double clicked_measure(const pipeline::Input& input, const Sight& sight, const Vec3& seen) {
  const std::string answer = pipeline::describe_clicked_place(input, pipeline::BoundaryCells(input), sight,
                                                              Box{seen, seen}.grown(0.1), true);
  return answer.empty() ? -1 : pipeline::Shapes::parse("", answer).measure();
}

TEST(Click, TakesAWholeRoundWallAndStopsAtItsSharpEdges) {
  const double chords = 12 * std::sin(std::numbers::pi / 24);
  const pipeline::Input pipe = input_of(bent_soup(3));
  EXPECT_NEAR(clicked_measure(pipe, {{9, 0.3, 0.4}, {-1, 0, 0}}, {1.96, 0.3, 0.4}), 2 * chords, 1e-12);
  EXPECT_NEAR(clicked_measure(pipe, {{0, 0, 0.4}, {1, 1.1, 0}}, {0.67, 0.74, 0.4}), chords, 1e-12);
  EXPECT_NEAR(clicked_measure(pipe, {{1.5, -9, 0.4}, {0, 1, 0}}, {1.5, 0, 0.4}), 1, 1e-12);
  EXPECT_EQ(clicked_measure(pipe, {{9, 9, 9}, {0, 0, 1}}, {1, 1, 1}), -1);
  EXPECT_NEAR(clicked_measure(input_of(bent_soup(2)), {{1.35, 1.4, 9}, {0, 0, -1}}, {1.35, 1.4, 0}),
              2 * chords, 1e-12);
}

TEST(Click, PassesThroughWhatIsNotShown) {
  CellSoup soup = regular_soup(3, 1);
  const CellSoup behind = moved(soup, [](const Vec3& p) { return Vec3{2 * p.x, p.y, p.z - 3}; });
  const Index first = count(soup.points);
  soup.points.insert(soup.points.end(), behind.points.begin(), behind.points.end());
  for (Index face = 0; face < behind.polygons.size(); ++face) {
    for (const Index point : behind.polygons[face]) soup.polygons.values.push_back(first + point);
    soup.polygons.close_list();
  }
  soup.close_polyhedron();
  const Sight down{{0.5, 0.5, 9}, {0, 0, -1}};
  EXPECT_NEAR(clicked_measure(input_of(soup), down, {0.5, 0.5, 1}), 1, 1e-12);
  EXPECT_NEAR(clicked_measure(input_of(soup), down, {0.5, 0.5, -2}), 2, 1e-12);
}

TEST(BoxSides, AreOnlyThoseWithFlatFaces) {
  using Names = std::vector<std::string>;
  const Mesh pipe = input_of(bent_soup(3)).mesh;
  EXPECT_EQ(pipeline::list_box_sides(pipe), (Names{"X min", "Y min", "Z min", "Z max"}));
  EXPECT_EQ(pipeline::list_box_sides(regular_mesh(2, 2)), (Names{"X min", "X max", "Y min", "Y max"}));
  Problem problem{.boundary_conditions = {{"group(\"X max\")"}}};
  EXPECT_NE(error_of([&] { pipeline::add_box_sides(pipe, problem); }).find("no flat face"),
            std::string::npos);
}

}  // namespace

}  // namespace vem::test
