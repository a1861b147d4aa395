#include "tests/support/checks.hpp"

#include <set>

#include "vem/base/disjoint_sets.hpp"

namespace vem::test {
namespace {

void expect_disc(const Mesh& mesh, Index cell) {
  const auto loop = mesh.cell_vertices[cell];
  ASSERT_EQ(std::set(loop.begin(), loop.end()).size(), loop.size()) << "cell " << cell;
  ASSERT_EQ(mesh.cell_faces[cell].size(), loop.size());
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Index face = mesh.cell_faces[cell][i];
    const int start = mesh.points_outward(face, cell) ? 0 : 1;
    ASSERT_EQ(mesh.face_vertices[face][start], loop[i]) << "cell " << cell;
    ASSERT_EQ(mesh.face_vertices[face][1 - start], loop[(i + 1) % loop.size()]) << "cell " << cell;
  }
}

void expect_ball(const Mesh& mesh, Index cell) {
  const auto faces = mesh.cell_faces[cell];
  const Vec3 origin = mesh.points[mesh.cell_vertices[cell][0]];
  std::map<std::pair<Index, Index>, Index> half_edges;
  std::set<Index> vertices;
  double volume = 0;
  for (Index side = 0; side < count(faces); ++side) {
    std::vector<Index> loop(mesh.face_vertices[faces[side]].begin(), mesh.face_vertices[faces[side]].end());
    if (!mesh.points_outward(faces[side], cell)) std::reverse(loop.begin(), loop.end());
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Index next = loop[(i + 1) % loop.size()];
      ASSERT_TRUE(half_edges.try_emplace({loop[i], next}, side).second) << "cell " << cell;
      vertices.insert(next);
      volume += dot(mesh.points[loop[0]] - origin,
                    cross(mesh.points[loop[i]] - origin, mesh.points[next] - origin));
    }
  }
  DisjointSets shells(count(faces));
  Index shell_count = count(faces);
  for (const auto& [edge, side] : half_edges) {
    const auto twin = half_edges.find({edge.second, edge.first});
    ASSERT_NE(twin, half_edges.end()) << "cell " << cell;
    shell_count -= shells.join(side, twin->second) ? 1 : 0;
  }
  ASSERT_EQ(shell_count, 1) << "cell " << cell;
  ASSERT_EQ(count(vertices) - count(half_edges) / 2 + count(faces), 2) << "cell " << cell;
  ASSERT_EQ(vertices, std::set(mesh.cell_vertices[cell].begin(), mesh.cell_vertices[cell].end()));
  ASSERT_GT(volume, 0) << "cell " << cell;
}

}  // namespace

void expect_valid_mesh(const Mesh& mesh) {
  std::vector<int> uses(mesh.face_count(), 0);
  for (Index cell = 0; cell < mesh.cell_count() && !testing::Test::HasFatalFailure(); ++cell) {
    (mesh.dimension == 2 ? expect_disc : expect_ball)(mesh, cell);
    for (const Index face : mesh.cell_faces[cell]) {
      ASSERT_TRUE(mesh.face_cells[face][0] == cell || mesh.face_cells[face][1] == cell);
      ++uses[face];
    }
  }
  for (Index face = 0; face < mesh.face_count(); ++face)
    ASSERT_EQ(uses[face], mesh.face_cells[face][1] == none ? 1 : 2);
  EXPECT_EQ(count(std::set(mesh.cell_vertices.values.begin(), mesh.cell_vertices.values.end())),
            mesh.vertex_count());
}

}  // namespace vem::test
