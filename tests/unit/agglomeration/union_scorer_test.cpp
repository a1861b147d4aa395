#include "vem/agglomeration/union_scorer.hpp"

#include "tests/support/checks.hpp"
#include "vem/agglomeration/coarsen.hpp"
#include "vem/base/random.hpp"
#include "vem/geometry/common_volume.hpp"

namespace vem::test {
namespace {

TEST(CommonVolume, CopesWithPlanesThatRepeatOrShareAnEdge) {
  for (const bool is_turned : {false, true}) {
    std::vector<HalfSpace> sides;
    const auto add = [&](const Vec3& normal, const Vec3& point) {
      sides.push_back(is_turned ? HalfSpace::through(rotated(point), rotated(normalized(normal)))
                                : HalfSpace::through(point, normalized(normal)));
    };
    for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}, Vec3{1, 0, 0}}) {
      add(axis, {1, 2, 3});
      add(-axis, {});
    }
    add({1, 1, 0}, {1, 2, 0});
    EXPECT_NEAR(common_volume(sides, 1), 6, 1e-7);
    add({2, 1, 0}, {1, 0, 0});
    EXPECT_NEAR(common_volume(sides, 1), 3, 1e-7);
    add({-2, -1, 0}, {1, 0, 0});
    EXPECT_EQ(common_volume(sides, 1), 0);
  }
}

TEST(UnionScorer, AgreesWithTheQualityOfTheMergedCell) {
  Random random(9);
  const auto flatten = [](const Vec3& p) { return rotated({p.x, p.y, 1e-3 * p.z}); };
  for (const Mesh& input : {random_mesh(MeshFamily::tet, 2), random_mesh(MeshFamily::voronoi, 3),
                            regular_mesh(3, 3), connect(moved(regular_soup(3, 3), flatten))}) {
    const FineMesh fine(input, {});
    const Groups groups(input.cell_count());
    UnionScorer scorer(&fine, &groups);
    const auto any_of = [&](auto items) { return items[static_cast<int>(random.uniform(0, count(items)))]; };
    for (int trial = 0; trial < 100; ++trial) {
      std::vector<Index> labels = groups.labels();
      std::vector<Index> cells{any_of(std::span(labels))};
      for (int step = 0; step < 1 + trial % 12; ++step) {
        const Index next = any_of(fine.links_of(any_of(std::span(cells)))).beyond;
        if (next == none || labels[next] == cells[0]) continue;
        labels[next] = cells[0];
        cells.push_back(next);
      }
      const Agglomeration merged = coarsen(fine.mesh, labels, {.simplify = false}, {});
      const double right = CellScorer(&merged.mesh)(merged.labels[cells[0]]).quality;
      ASSERT_NEAR(scorer.quality(cells), right, 1e-4);
      ASSERT_TRUE(scorer.quality(cells) == 0 || scorer.is_disc_or_ball(cells));
    }
  }
}

}  // namespace
}  // namespace vem::test
