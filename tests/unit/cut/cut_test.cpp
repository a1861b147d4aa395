#include "vem/cut/cut.hpp"

#include <numbers>

#include "tests/support/checks.hpp"
#include "tests/support/unions.hpp"
#include "vem/cut/predicates.hpp"
#include "vem/geometry/subdivision.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

TEST(Predicates, SeeTheLastBit) {
  const Vec3 a{12, 12, 0};
  const Vec3 b{24, 24, 0};
  const Vec3 up{12, 12, 1};
  for (const int sign : {-1, 0, 1}) {
    const Vec3 point{0.5, std::nextafter(0.5, 0.5 + sign), 0};
    EXPECT_EQ(cutting::PlaneView({0, 0, 1}).turn(a, b, point), sign);
    EXPECT_EQ(cutting::side_of_plane(a, up, b, point), sign);
  }
}

TEST(Cut, DoesNotDependOnTheNumbering) {
  for (int seed = 0; seed < 4; ++seed) {
    const Mesh mesh = random_union(seed).mesh;
    const CellSoup forwards = disconnect(mesh);
    CellSoup backwards{3, {forwards.points.rbegin(), forwards.points.rend()}};
    for (Index cell = mesh.cell_count() - 1; cell >= 0; backwards.close_polyhedron(), --cell) {
      for (Index face = forwards.begin(cell); face < forwards.begin(cell + 1); ++face)
        backwards.polygons.push_back(forwards.polygons[face]);
    }
    for (Index& vertex : backwards.polygons.values) vertex = mesh.vertex_count() - 1 - vertex;
    const Mesh first = cut(connect(forwards)).mesh;
    const Mesh second = cut(connect(backwards)).mesh;
    EXPECT_TRUE(first.points == second.points && first.face_vertices == second.face_vertices &&
                first.cell_faces == second.cell_faces);
  }
}

TEST(Cut, AFlatMeshStaysInItsPlane) {
  const Mesh mesh = connect(moved(regular_soup(2, 6), rotated));
  CutOptions options;
  for (Index cell = 0; cell < 36; ++cell) options.regions.push_back(cell == 14 || cell == 15 ? 1 : 0);
  const CutMesh result = cut(mesh, options);
  expect_valid_mesh(result.mesh);
  std::array<double, 2> areas{};
  for (Index cell = 0; cell < result.mesh.cell_count(); ++cell)
    areas[result.cell_regions[cell]] += 36 * cell_measure(result.mesh, cell);
  EXPECT_THAT(areas, ElementsAre(testing::DoubleNear(34, 1e-12), testing::DoubleNear(2, 1e-12)));
  const Vec3 origin = rotated({});
  for (const Vec3& point : result.mesh.points)
    EXPECT_NEAR(dot(point - origin, rotated({0, 0, 1}) - origin), 0, 1e-14);
}

TEST(Tiling, ACellWithAFacetedHoleHasSimplicesInsideOnly) {
  constexpr Index facets = 40;
  CellSoup ring{3};
  for (Index i = 0; i < facets; ++i) {
    const double angle = 2 * std::numbers::pi * i / facets;
    for (const auto& [radius, z] : {std::pair{1, 0}, {2, 0}, {2, 1}, {1, 1}})
      ring.points.push_back({radius * std::cos(angle), radius * std::sin(angle), 1.0 * z});
    const Index next = (i + 1) % facets;
    for (Index j = 0; j < 4; ++j)
      ring.polygons.push_back({4 * i + j, 4 * next + j, 4 * next + (j + 1) % 4, 4 * i + (j + 1) % 4});
  }
  ring.close_polyhedron();
  const Mesh mesh = connect(ring);
  std::vector<Simplex> simplices;
  tile_cell(mesh, 0, simplices);
  double volume = 0;
  for (const Simplex& simplex : simplices) {
    volume += simplex.measure;
    const Vec3 centre = centre_of(simplex, 3);
    ASSERT_THAT(std::hypot(centre.x, centre.y), AllOf(testing::Gt(0.99), testing::Lt(2)));
  }
  EXPECT_NEAR(volume, 1.5 * facets * std::sin(2 * std::numbers::pi / facets), 1e-9);
}

}  // namespace
}  // namespace vem::test
