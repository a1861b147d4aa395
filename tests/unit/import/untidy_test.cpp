#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/base/random.hpp"
#include "vem/mesh/interior.hpp"

namespace vem::test {
namespace {

/// Gives each cell points of its own.
CellSoup unwelded(const CellSoup& soup) {
  CellSoup result = soup;
  result.points.clear();
  auto corner = result.polygons.values.begin();
  for (Index cell = 0; cell < soup.cell_count(); ++cell) {
    std::map<Index, Index> copies;
    for (const Index point : soup.corners(cell)) {
      if (copies.try_emplace(point, count(result.points)).second) result.points.push_back(soup.points[point]);
      *corner++ = copies[point];
    }
  }
  return result;
}

CellSoup joined(CellSoup a, const CellSoup& b) {
  for (Index cell = 0; cell < b.cell_count(); ++cell) {
    for (Index polygon = b.begin(cell); polygon < b.begin(cell + 1); ++polygon) {
      for (const Index point : b.polygons[polygon]) a.polygons.values.push_back(point + count(a.points));
      a.polygons.close_list();
    }
    if (a.dimension == 3) a.close_polyhedron();
  }
  a.points.insert(a.points.end(), b.points.begin(), b.points.end());
  return a;
}

CellSoup shifted(const CellSoup& soup, const Vec3& by) {
  return moved(soup, [&](const Vec3& point) { return point + by; });
}

void expect_one_body(const Mesh& mesh, double measure, double boundary) {
  expect_valid_mesh(mesh);
  EXPECT_NEAR(total_measure(mesh), measure, 1e-12);
  EXPECT_NEAR(boundary_measure(mesh), boundary, 1e-12);
  EXPECT_LT(solve(mesh, patch_problem(mesh.dimension, 2), {.order = 2}).errors->relative_l2, 1e-10);
}

TEST(Untidy, UnsharedPointsAreWeldedUnlessTheCrackIsMeant) {
  const Grid grid = write_grid(unwelded(regular_soup(2, 2)));
  ASSERT_EQ(grid->GetNumberOfPoints(), 16);
  const Import welded = import_grid(*grid);
  EXPECT_EQ(welded.mesh.vertex_count(), 9);
  EXPECT_THAT(welded.warnings, ElementsAre(HasSubstr("Welded 7 points")));
  const Import cracked = import_grid(*grid, {.weld_points = false});
  EXPECT_DOUBLE_EQ(boundary_measure(cracked.mesh), 8);
  EXPECT_THAT(cracked.warnings, IsEmpty());
}

TEST(Untidy, AScrambledMeshGivesTheResultOfItsCleanTwin) {
  Random random(4);
  for (const MeshFamily family :
       {MeshFamily::tri, MeshFamily::quad, MeshFamily::tet, MeshFamily::hex, MeshFamily::voronoi}) {
    const CellSoup clean = make_test_mesh({family, 3});
    CellSoup soup = unwelded(clean);
    soup.points.push_back({NAN, 7, 7});
    for (Index polygon = 0; polygon < soup.polygons.size(); ++polygon) {
      if (random.uniform() < 0.5) std::reverse(soup.polygons[polygon].begin(), soup.polygons[polygon].end());
    }
    const Mesh mesh = read_grid(*write_grid(soup));
    const Mesh twin = connect(clean);
    expect_valid_mesh(mesh);
    EXPECT_EQ(count_interior(mesh).entities, count_interior(twin).entities);
    const auto error = [](const Mesh& m) {
      return solve(m, bubble_problem(m.dimension), {.order = 3, .quadrature_degree = 12}).errors->relative_l2;
    };
    EXPECT_NEAR(error(mesh), error(twin), 1e-10);
  }
}

TEST(Untidy, WarpedFacesAreSplitAlikeFromBothSides) {
  Random random(5);
  const CellSoup soup = moved(regular_soup(3, 3), [&](Vec3 p) {
    for (int axis = 0; axis < 3; ++axis)
      p[axis] += p[axis] > 0 && p[axis] < 1 ? random.uniform(-0.06, 0.06) : 0;
    return p;
  });
  const Mesh mesh = read_grid(*write_grid(unwelded(soup)));
  EXPECT_EQ(mesh.face_count(), 54 + 2 * 54);
  expect_one_body(mesh, 1, 6);
}

TEST(Untidy, AWarpedFaceFollowsANeighbourThatListsTriangles) {
  std::vector<Vec3> points = regular_soup(3, 1).points;
  points[7].z = 1.2;
  points.push_back({0.5, 0.5, 2});
  for (const auto [a, b, c, d] : {std::array<vtkIdType, 4>{4, 5, 7, 6}, {5, 7, 6, 4}}) {
    const Mesh mesh = read_grid(*make_grid(
        points,
        {{VTK_VOXEL, {0, 1, 2, 3, 4, 5, 6, 7}}, {VTK_TETRA, {a, b, c, 8}}, {VTK_TETRA, {a, c, d, 8}}}));
    EXPECT_EQ(count_interior(mesh).entities[2], 3);
  }
}

TEST(Untidy, PlacementAndScaleDoNotMatter) {
  for (const int dimension : {2, 3}) {
    for (const double scale : {1e-6, 4.0}) {
      const Vec3 offset = scale > 1 ? Vec3{6e5, 5.8e6, 100} : Vec3{};
      const auto place = [&](const Vec3& p) { return offset + scale * rotated(p); };
      const Mesh mesh = read_grid(*write_grid(unwelded(moved(regular_soup(dimension, 4), place))));
      EXPECT_EQ(count_interior(mesh).entities, count_interior(regular_mesh(dimension, 4)).entities);
      EXPECT_EQ(mesh.points[0], place({}));
      const double twin = solve(regular_mesh(dimension, 4), {}, {.order = 2}).cell_means[5];
      EXPECT_NEAR(solve(mesh, {}, {.order = 2}).cell_means[5] / (scale * scale), twin, 1e-8 * twin);
    }
  }
}

TEST(Untidy, ASurfaceInSpaceIsSolvedInEachCellsPlane) {
  // Folding a sheet changes no distance within it.
  const auto fold = [](const Vec3& p) { return rotated(p.x <= 0.5 ? p : Vec3{0.5, p.y, p.x - 0.5}); };
  const Mesh folded = read_grid(*write_grid(moved(regular_soup(2, 4), fold)));
  const std::vector<double> flat = solve(regular_mesh(2, 4), {}, {.order = 3}).vertex_values;
  EXPECT_THAT(solve(folded, {}, {.order = 3}).vertex_values,
              testing::Pointwise(testing::DoubleNear(1e-13), flat));
}

TEST(HangingNodes, AreMadeToConform) {
  for (const int dimension : {2, 3}) {
    for (const int resolution : {2, 3, 4}) {
      const Import import = import_grid(
          *write_grid(joined(regular_soup(dimension, 2), shifted(regular_soup(dimension, resolution), {1}))));
      expect_one_body(import.mesh, 2, dimension == 2 ? 6 : 10);
      EXPECT_EQ(import.warnings.size(), resolution == 2 ? 1 : 2);
    }
  }
}

TEST(HangingNodes, BlocksMeshedApartAreJoinedEvenWhereEdgesCross) {
  for (int seed = 1; seed <= 4; ++seed) {
    const CellSoup right =
        shifted(make_test_mesh({seed % 2 == 0 ? MeshFamily::tet : MeshFamily::voronoi, 2, seed + 10}), {1});
    const CellSoup both = moved(joined(make_test_mesh({MeshFamily::tet, 2, seed}), right), rotated);
    expect_one_body(read_grid(*write_grid(both)), 2, 10);
  }
}

TEST(HangingNodes, BlocksThatTouchInPart) {
  expect_one_body(
      read_grid(*write_grid(joined(regular_soup(3, 2), shifted(regular_soup(3, 2), {1, 0.3, 0.4})))), 2,
      12 - 2 * 0.7 * 0.6);
}

TEST(HangingNodes, ABlockWithinOneFaceIsJoinedToIt) {
  const CellSoup small_block = moved(regular_soup(3, 1), [](const Vec3& p) {
    return Vec3{1, 0.4, 0.4} + 0.2 * p;
  });
  expect_one_body(read_grid(*write_grid(joined(regular_soup(3, 1), small_block))), 1.008, 6.16);
}

TEST(HangingNodes, AreRefusedWhereTheyCannotConform) {
  const CellSoup bulging = moved(shifted(regular_soup(3, 2), {1}), [](const Vec3& p) {
    return p == Vec3{1, 0.5, 0.5} ? Vec3{1.05, 0.5, 0.5} : p;
  });
  EXPECT_THAT(error_of([&] { read_grid(*write_grid(joined(regular_soup(3, 1), bulging))); }),
              HasSubstr("hanging"));
  const CellSoup curved = moved(shifted(regular_soup(2, 2), {1}), [](const Vec3& p) {
    return p == Vec3{1, 0.5} ? Vec3{1.05, 0.5} : p;
  });
  EXPECT_THAT(error_of([&] { read_grid(*write_grid(joined(regular_soup(2, 1), curved))); }),
              HasSubstr("hanging"));
}

TEST(HangingNodes, NeverPassSilently) {
  const Grid hanging = write_grid(joined(regular_soup(3, 1), shifted(regular_soup(3, 2), {1})));
  EXPECT_THAT(import_grid(*hanging, {.weld_points = false}).warnings, ElementsAre(HasSubstr("not joined")));
  const Grid apart = write_grid(joined(regular_soup(3, 1), shifted(regular_soup(3, 2), {1.0001})));
  EXPECT_THAT(import_grid(*apart).warnings, ElementsAre(HasSubstr("thin gap")));
}

TEST(HangingNodes, ATrailingEdgeIsNoSlit) {
  const CellSoup wake{2,
                      {{0, 0}, {1, 0.05}, {0, 1}, {-1, 0}, {0, -1}, {1, -0.05}},
                      {{0, 3, 6, 9, 12}, {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5}}};
  EXPECT_THAT(import_grid(*write_grid(wake)).warnings, IsEmpty());
}

TEST(HangingNodes, ASliverBesideACreaseIsNoGap) {
  const Grid notch =
      make_grid({{0, 0, 0}, {1, 0, 0}, {0.5, 1, 0}, {0.5, 0.02, 0.01}, {0.5, 0, -1}, {0.5, -0.5, 1}},
                {{VTK_TETRA, {0, 1, 2, 4}}, {VTK_TETRA, {0, 1, 3, 5}}});
  EXPECT_THAT(import_grid(*notch).warnings, IsEmpty());
}

TEST(HangingNodes, AThinPlateIsNoGap) {
  const Grid plate = write_grid(moved(regular_soup(3, 1), [](const Vec3& p) {
    return rotated({p.x, p.y, 1e-4 * p.z});
  }));
  EXPECT_THAT(import_grid(*plate).warnings, IsEmpty());
}

}  // namespace
}  // namespace vem::test
