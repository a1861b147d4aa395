#include "vem/radiation/view_factors.hpp"
#include <gtest/gtest.h>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>
#include "tests/support/meshes.hpp"
#include "vem/base/error.hpp"
#include "vem/base/random.hpp"
#include "vem/solver/solve.hpp"

namespace vem::test {
namespace {

/// A square body with a hollow that has dents, so that its walls shade one another.
Scene random_room(int seed, Scene::Kind kind) {
  Random random(seed);
  constexpr int walls = 23;
  std::vector<Vec3> corners;
  for (int i = 0; i < walls; ++i) {
    const double angle = 2 * std::numbers::pi * i / walls;
    corners.push_back(Vec3{3, 0, 0} + random.uniform(1, 2) * Vec3{std::cos(angle), std::sin(angle), 0});
  }
  Scene scene{kind};
  for (int i = 0; i < walls; ++i) {
    const Vec3& a = corners[i];
    const Vec3& b = corners[(i + 1) % walls];
    const double girth = kind == Scene::Kind::revolved ? std::numbers::pi * (a.x + b.x) : 1;
    scene.shards.push_back({{a, b}, normalized(cross({0, 0, 1}, b - a)), girth * norm(b - a), i % 2});
  }
  const std::array<Vec3, 5> outside{{{0.5, -2.5}, {5.5, -2.5}, {5.5, 2.5}, {0.5, 2.5}, {0.5, -2.5}}};
  for (int i = 0; i < 4; ++i)
    scene.shards.push_back(
        {{outside[i], outside[i + 1]}, normalized(cross(outside[i + 1] - outside[i], {0, 0, 1})), 5});
  return scene;
}

TEST(ViewFactors, AClosedRoomKeepsItsHeatAndItsEquilibrium) {
  for (int seed = 0; seed < 4; ++seed) {
    const ViewFactors views(random_room(seed, seed == 0 ? Scene::Kind::revolved : Scene::Kind::extruded), 1e9,
                            {});
    Random random(seed);
    std::vector<double> reflectivities;
    std::vector<double> at_one;
    std::vector<double> uneven;
    for (std::size_t i = 0; i < views.areas.size(); ++i) {
      at_one.push_back(1 - reflectivities.emplace_back(random.uniform()));
      uneven.push_back(at_one.back() * random.uniform());
    }
    const std::vector<double> ambient(at_one.size(), 100);
    for (const double arriving : views.irradiation(at_one, reflectivities, ambient))
      EXPECT_NEAR(arriving, 1, 1e-11);
    const std::vector<double> arriving = views.irradiation(uneven, reflectivities, ambient);
    double gain = 0;
    for (std::size_t i = 0; i < arriving.size(); ++i)
      gain += views.areas[i] * (at_one[i] * arriving[i] - uneven[i]);
    EXPECT_NEAR(gain, 0, 1e-10);
  }
}

TEST(ViewFactors, AreKeptWhileTheSceneIsTheSame) {
  KeptViews kept;
  const auto first = kept.of(random_room(1, Scene::Kind::extruded), 1e9, {});
  EXPECT_EQ(kept.of(random_room(1, Scene::Kind::extruded), 1e9, {}), first);
  EXPECT_NE(kept.of(random_room(2, Scene::Kind::extruded), 1e9, {}), first);
}

TEST(ViewFactors, AreRefusedWithoutTheMemory) {
  EXPECT_THROW(ViewFactors(random_room(1, Scene::Kind::extruded), 1e5, {}), Error);
}

TEST(EnclosureRadiation, OnAConvexBodyIsPlainRadiation) {
  const Mesh mesh = regular_mesh(2, 4);
  const auto peak = [&](BoundaryType type) {
    const Problem problem{.source = "100",
                          .boundary_conditions = {{"nx < -0.9", BoundaryType::isothermal, "50"},
                                                  {"nx > 0.9", type, "300 + 9 * y", "0.5"}},
                          .elsewhere = Elsewhere::insulated};
    return solve(mesh, problem, {.order = 3}).extremes.high;
  };
  EXPECT_NEAR(peak(BoundaryType::enclosure_radiation), peak(BoundaryType::radiation), 1e-3);
}

}  // namespace

}  // namespace vem::test
