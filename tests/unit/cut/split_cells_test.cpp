#include "vem/cut/split_cells.hpp"

#include "tests/support/checks.hpp"
#include "vem/base/random.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem::test {
namespace {

void expect_refinement(const Mesh& before, const SplitMesh& split) {
  const Mesh& after = split.mesh;
  expect_valid_mesh(after);
  std::vector<double> measures(before.cell_count(), 0);
  for (Index cell = 0; cell < after.cell_count(); ++cell)
    measures[split.cell_origins[cell]] += cell_measure(after, cell);
  for (Index cell = 0; cell < before.cell_count(); ++cell)
    EXPECT_NEAR(measures[cell], cell_measure(before, cell), 1e-13);
  std::vector<Vec3> vectors(before.face_count());
  for (Index face = 0; face < after.face_count(); ++face) {
    if (split.face_origins[face] != none) vectors[split.face_origins[face]] += face_vector(after, face);
  }
  for (Index face = 0; face < before.face_count(); ++face)
    EXPECT_LT(norm(vectors[face] - face_vector(before, face)), 1e-13);
  ASSERT_EQ(before.vertex_count() + split.vertex_origins.size(), after.vertex_count());
  auto weight = split.vertex_weights.begin();
  for (Index i = 0; i < split.vertex_origins.size(); ++i) {
    Vec3 place;
    for (const Index vertex : split.vertex_origins[i]) place += *weight++ * before.points[vertex];
    EXPECT_LT(norm(place - after.points[before.vertex_count() + i]), 1e-13);
  }
  EXPECT_THAT(import_grid(*write_grid(after)).warnings, IsEmpty());
}

TEST(SplitCells, RandomPlanesRefineAnyMesh) {
  Random random(1);
  for (Mesh mesh : {regular_mesh(2, 3), regular_mesh(3, 2), u_shaped_mesh(2, 6), u_shaped_mesh(3, 3),
                    random_mesh(MeshFamily::voronoi, 3)}) {
    for (int round = 0; round < 2; ++round) {
      std::vector<CellCut> cuts;
      for (Index cell = 0; cell < mesh.cell_count(); cell += 2) {
        for (int i = 0; i < 2; ++i) {
          const Vec3 normal{random.uniform(-1, 1), random.uniform(-1, 1),
                            (mesh.dimension - 2) * random.uniform()};
          cuts.push_back({cell, HalfSpace::through(cell_moments(mesh, cell).centroid, normalized(normal))});
        }
      }
      const SplitMesh split = split_cells(mesh, cuts);
      EXPECT_GE(split.cuts, count(cuts));
      expect_refinement(mesh, split);
      mesh = split.mesh;
    }
  }
}

TEST(SplitCells, ShiftsOntoVerticesAndSkipsSlivers) {
  for (const int dimension : {2, 3}) {
    const Mesh mesh = regular_mesh(dimension, 2);
    const std::vector<CellCut> cuts{{0, {{1, 0, 0}, 0.25}}, {2, {{1, 0, 0}, 0.26}}, {1, {{1, 0, 0}, 0.5001}}};
    const SplitMesh split = split_cells(mesh, cuts);
    EXPECT_EQ(split.mesh.cell_count(), mesh.cell_count() + 2);
    EXPECT_EQ(split.vertex_origins.size(), dimension == 2 ? 3 : 6);
    expect_refinement(mesh, split);
  }
}

}  // namespace
}  // namespace vem::test
