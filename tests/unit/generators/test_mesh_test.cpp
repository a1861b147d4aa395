#include "tests/support/checks.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {

TEST(TestMesh, EveryFamilyFillsItsDomainWithSoundConvexCells) {
  for (const MeshFamily family :
       {MeshFamily::tri, MeshFamily::quad, MeshFamily::tet, MeshFamily::hex, MeshFamily::voronoi}) {
    for (int seed = 0; seed < 12; ++seed) {
      SCOPED_TRACE(message("family ", static_cast<int>(family), ", seed ", seed));
      const Import import = import_grid(*write_grid(make_test_mesh({family, 1 + seed % 6, seed})));
      EXPECT_THAT(import.warnings, IsEmpty());
      expect_valid_mesh(import.mesh);
      EXPECT_NEAR(total_measure(import.mesh), 1, 1e-12);
      EXPECT_NEAR(boundary_measure(import.mesh), 2 * import.mesh.dimension, 1e-12);
      for (const CellQuality& score : score_cells(import.mesh)) ASSERT_EQ(score.kernel_ratio, 1);
    }
  }
}

TEST(TestMesh, TheSeedDecides) {
  const auto points = [](int seed) { return make_test_mesh({MeshFamily::voronoi, 3, seed}).points; };
  EXPECT_EQ(points(1), points(1));
  EXPECT_NE(points(1), points(2));
  EXPECT_EQ(make_test_mesh({MeshFamily::voronoi, 3}).cell_count(), 27);
}

TEST(TestMesh, ImpossibleResolutionsAreRefused) {
  for (const int resolution : {0, -3, 100000, std::numeric_limits<int>::max()}) {
    EXPECT_THAT(error_of([&] { make_test_mesh({MeshFamily::tet, resolution}); }), HasSubstr("Resolution"));
  }
}

}  // namespace vem::test
