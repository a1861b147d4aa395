#include <numbers>

#include "tests/support/checks.hpp"
#include "vem/base/random.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/convex_polyhedron.hpp"
#include "vem/geometry/hull.hpp"
#include "vem/geometry/kernel.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/simplices.hpp"

namespace vem::test {
namespace {

std::vector<Index> in_order(std::size_t size) {
  std::vector<Index> loop(size);
  std::iota(loop.begin(), loop.end(), 0);
  return loop;
}

TEST(Polygon, TrianglesTileRandomSpikyPolygonsInAnyPlane) {
  Random random(1);
  for (int corners = 4; corners < 40; ++corners) {
    std::vector<Vec3> points;
    for (int i = 0; i < corners; ++i) {
      const double angle = 2 * std::numbers::pi * i / corners;
      points.push_back(rotated(random.uniform(0.1, 1) * Vec3{std::cos(angle), std::sin(angle), 0}));
    }
    const std::vector<Index> loop = in_order(corners);
    std::vector<Triangle> triangles;
    triangulate(points, loop, triangles);
    double area = 0;
    for (const Triangle& triangle : triangles) area += norm(area_vector(points, triangle));
    EXPECT_NEAR(area, norm(area_vector(points, loop)), 1e-14);
    EXPECT_FALSE(crosses_itself(points, loop, 1e-12));
  }
}

TEST(Polygon, StraightCornersGiveNoFlatTriangle) {
  const std::vector<Vec3> points{{0, 0}, {1, 0}, {2, 0}, {3, 0}, {0, 3}, {0, 2}, {0, 1}};
  std::vector<Triangle> triangles;
  triangulate(points, in_order(7), triangles);
  for (const Triangle& triangle : triangles) EXPECT_GT(area_vector(points, triangle).z, 0.4);
}

TEST(Kernel, OfZeroWidthCountsAsNone) {
  const std::vector<Vec3> z_shape{{0, 0}, {2, 0}, {2, 1}, {3, 1}, {3, 2}, {1, 2}, {1, 1}, {0, 1}};
  std::vector<Vec3> turned;
  std::transform(z_shape.begin(), z_shape.end(), std::back_inserter(turned), rotated);
  EXPECT_EQ(polygon_kernel_ratio(turned, in_order(8), 1e-10), 0);
}

TEST(ConvexPolyhedron, TheTwoSidesOfAnyCutAddUp) {
  Random random(2);
  ConvexPolyhedron solid;
  solid.reset({{-1, -1, -1}, {1, 1, 1}});
  ASSERT_DOUBLE_EQ(solid.volume(), 8);
  for (int cut = 0; cut < 200; ++cut) {
    const HalfSpace side{normalized({random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(-1, 1)}),
                         0.8};
    ConvexPolyhedron rest = solid;
    const double before = solid.volume();
    solid.clip(side, 0);
    rest.clip(side.opposite(), 0);
    ASSERT_NEAR(solid.volume() + rest.volume(), before, 1e-13);
  }
  const double ball = 4 * std::numbers::pi / 3 * std::pow(0.8, 3);
  EXPECT_GT(solid.volume(), ball);
  EXPECT_LT(solid.volume(), 1.1 * ball);
}

TEST(ConvexPolyhedron, CutsThroughCorners) {
  ConvexPolyhedron solid;
  solid.reset({{0, 0, 0}, {1, 1, 1}});
  for (int repeat = 0; repeat < 3; ++repeat)
    solid.clip(HalfSpace::through({1, 0, 0}, normalized({1, 1, 1})), 0);
  EXPECT_NEAR(solid.volume(), 1.0 / 6, 1e-15);
}

TEST(BoxTree, FindsWhatAFullSearchFinds) {
  Random random(3);
  std::vector<Box> boxes;
  for (int i = 0; i < 500; ++i) {
    const Vec3 centre{random.uniform(), random.uniform(), random.uniform()};
    boxes.push_back(Box{centre, centre}.grown(random.uniform(0, 0.1)));
  }
  const BoxTree tree(boxes);
  for (const Box& query : boxes) {
    int found = 0;
    tree.search(query, [&](Index i) { found += boxes[i].meets(query) ? 1 : 1000; });
    ASSERT_EQ(found,
              std::count_if(boxes.begin(), boxes.end(), [&](const Box& box) { return box.meets(query); }));
  }
}

TEST(Hull, JoinsCoplanarFacesAndRefusesFlatSets) {
  EXPECT_EQ(convex_hull(regular_soup(3, 1).points).size(), 6);
  EXPECT_EQ(convex_hull(regular_soup(2, 2).points).size(), 0);
}

}  // namespace
}  // namespace vem::test
