#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/base/random.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/interior.hpp"
#include "vem/quality/mesh_quality.hpp"

namespace vem::test {
namespace {

using Method = AgglomerationMethod;

class AnyMethod : public testing::TestWithParam<std::tuple<Method, bool>> {
 protected:
  static AgglomerateOptions options(double percent = 20) {
    return {.method = std::get<0>(GetParam()),
            .target_percent = percent,
            .repair_below = 0.3,
            .simplify = std::get<1>(GetParam())};
  }
};

INSTANTIATE_TEST_SUITE_P(, AnyMethod,
                         testing::Combine(testing::Values(Method::quality, Method::metis, Method::repair),
                                          testing::Bool()));

void expect_faithful(const Mesh& fine, const Agglomeration& result) {
  const Mesh& mesh = result.mesh;
  expect_valid_mesh(mesh);
  std::vector<double> measures(mesh.cell_count(), 0);
  for (Index cell = 0; cell < fine.cell_count(); ++cell)
    measures[result.labels[cell]] += cell_measure(fine, cell);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    ASSERT_NEAR(cell_measure(mesh, cell), measures[cell], 1e-12);
  EXPECT_NEAR(boundary_measure(mesh), boundary_measure(fine), 1e-11);
  for (Index face = 0; mesh.dimension == 3 && face < mesh.face_count(); ++face)
    ASSERT_TRUE(is_convex(mesh.points, mesh.face_vertices[face], 1e-10));
  // A conforming mesh comes through the doorway untouched.
  const Import again = import_grid(*write_grid(mesh));
  EXPECT_THAT(again.warnings, IsEmpty());
  EXPECT_EQ(count_interior(again.mesh).entities, count_interior(mesh).entities);
}

TEST_P(AnyMethod, KeepsMeasureBoundaryAndTopologyOnRandomMeshes) {
  Random random(6);
  for (int seed = 0; seed < 15; ++seed) {
    SCOPED_TRACE(seed);
    const auto family = static_cast<MeshFamily>(seed % 5);
    const Mesh fine =
        connect(moved(make_test_mesh({family, std::array{12, 14, 4, 6, 4}[seed % 5], seed}), rotated));
    const Agglomeration result =
        agglomerate(fine, options(random.uniform(family == MeshFamily::voronoi ? 20 : 5, 45)));
    expect_faithful(fine, result);
    if (options().method != Method::metis) {
      EXPECT_EQ(summarize(result.mesh).not_star_shaped, 0);
    }
  }
}

TEST_P(AnyMethod, AcceptsItsOwnOutput) {
  for (const Mesh& fine :
       {random_mesh(MeshFamily::quad, 16), random_mesh(MeshFamily::tet, 4), u_shaped_mesh(3, 6)}) {
    const Mesh half_way = agglomerate(fine, options(40)).mesh;
    const Agglomeration result = agglomerate(half_way, options(25));
    expect_faithful(half_way, result);
    EXPECT_LT(solve(result.mesh, patch_problem(fine.dimension, 2), {.order = 2}).errors->relative_l2, 1e-10);
  }
}

TEST_P(AnyMethod, GivesTheSameMeshOnOneThreadAndOnTwo) {
  for (const Mesh& fine : {random_mesh(MeshFamily::tri, 45), random_mesh(MeshFamily::tet, 8)}) {
    const Agglomeration many = agglomerate(fine, options());
    const ThreadLimit one_thread(1);
    const Agglomeration one = agglomerate(fine, options());
    EXPECT_EQ(one.labels, many.labels);
    EXPECT_EQ(one.mesh.face_vertices, many.mesh.face_vertices);
  }
}

TEST_P(AnyMethod, RespectsRegionsAndTags) {
  for (const Mesh& fine : {random_mesh(MeshFamily::quad, 14), random_mesh(MeshFamily::tet, 4)}) {
    AgglomerateOptions settings = options();
    for (Index cell = 0; cell < fine.cell_count(); ++cell)
      settings.regions.push_back(norm(cell_moments(fine, cell).centroid) < 0.7 ? 1 : 0);
    for (Index face = 0; face < fine.face_count(); ++face) {
      settings.face_tags.push_back(fine.is_boundary(face) || face % 29 == 0
                                       ? static_cast<Index>(3 * face_centroid(fine, face).x)
                                       : none);
    }
    const Agglomeration result = agglomerate(fine, settings);
    expect_faithful(fine, result);
    std::map<Index, Index> regions;
    for (Index cell = 0; cell < fine.cell_count(); ++cell) {
      ASSERT_EQ(regions.try_emplace(result.labels[cell], settings.regions[cell]).first->second,
                settings.regions[cell]);
    }
    std::map<Index, Index> tags;
    for (Index face = 0; face < fine.face_count(); ++face) {
      const Index label = result.face_labels[face];
      ASSERT_EQ(label == none ? none : tags.try_emplace(label, settings.face_tags[face]).first->second,
                settings.face_tags[face]);
    }
  }
}

TEST_P(AnyMethod, MergesOnlyCoplanarCellsOfASurface) {
  const auto fold = [](const Vec3& p) { return rotated({p.x, p.y, 0.01 * std::abs(p.x - 0.5)}); };
  const Mesh fine = connect(moved(regular_soup(2, 10), fold));
  const Agglomeration result = agglomerate(fine, options(10));
  expect_faithful(fine, result);
  for (Index cell = 4; cell < 100; cell += 10) EXPECT_NE(result.labels[cell], result.labels[cell + 1]);
}

TEST(Simplify, LeavesOneCellOfAGridWithJustItsCorners) {
  for (const int dimension : {2, 3}) {
    const Mesh mesh =
        agglomerate(regular_mesh(dimension, 3), {.method = Method::metis, .target_percent = 1}).mesh;
    EXPECT_EQ(mesh.vertex_count(), 1 << dimension);
    EXPECT_EQ(mesh.face_count(), 2 * dimension);
  }
}

TEST(Simplify, SparesFlatLayersOnlyWhereTheyLieOnEachOther) {
  for (const int thin_layers : {1, 2}) {
    const auto squeeze = [&](double y) { return y - 0.999 * std::clamp(y - 0.25, 0.0, thin_layers / 4.0); };
    const Mesh fine = connect(moved(regular_soup(2, 4), [&](const Vec3& p) {
      return Vec3{p.x, squeeze(p.y)};
    }));
    AgglomerateOptions options{.target_percent = 25};
    for (Index cell = 0; cell < fine.cell_count(); ++cell) options.regions.push_back(cell / 4);
    // Each of the five lines keeps its ends, and the three round a stack all their vertices.
    EXPECT_EQ(agglomerate(fine, options).mesh.vertex_count(), thin_layers == 1 ? 10 : 19);
  }
}

TEST(Agglomerate, AHundredPercentChangesNothing) {
  const Mesh fine = agglomerate(regular_mesh(3, 4), {.simplify = false}).mesh;
  for (const Method method : {Method::quality, Method::metis}) {
    const Mesh mesh = agglomerate(fine, {.method = method, .target_percent = 100}).mesh;
    EXPECT_EQ(mesh.points, fine.points);
    EXPECT_EQ(mesh.face_vertices, fine.face_vertices);
  }
}

TEST(Agglomerate, RefusesSettingsOutOfRange) {
  for (const double percent : {0.0, -5.0, 101.0, static_cast<double>(NAN)}) {
    EXPECT_THAT(error_of([&] { agglomerate(regular_mesh(2, 2), {.target_percent = percent}); }),
                HasSubstr("TargetPercent"));
  }
  EXPECT_THAT(
      error_of([] { agglomerate(regular_mesh(2, 2), {.method = Method::repair, .repair_below = 2}); }),
      HasSubstr("RepairBelow"));
}

}  // namespace
}  // namespace vem::test
