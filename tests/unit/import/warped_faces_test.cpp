#include "tests/support/checks.hpp"
#include "tests/support/problems.hpp"
#include "vem/agglomeration/agglomerate.hpp"
#include "vem/base/random.hpp"
#include "vem/mesh/loops.hpp"

namespace vem::test {
namespace {

/// A grid with an extra vertex on about half of its edges, as beside finer cells, and all inner points
/// shaken. The faces round such a vertex share two edges.
CellSoup shaken_with_split_edges(Random& random, double bend) {
  const auto shake = [&](Vec3 p, double by) {
    for (int axis = 0; axis < 3; ++axis) p[axis] += p[axis] > 0 && p[axis] < 1 ? random.uniform(-by, by) : 0;
    return p;
  };
  const CellSoup grid = moved(regular_soup(3, 4), [&](const Vec3& p) { return shake(p, 0.03); });
  CellSoup soup{3, grid.points, {}, grid.first_polygon};
  std::map<Arrow, Index> middles;
  for (Index face = 0; face < grid.polygons.size(); ++face) {
    for (const Arrow& edge : arrows_of(grid.polygons[face])) {
      const auto [middle, is_new] = middles.try_emplace(edge.rising(), none);
      if (is_new && random.uniform() < 0.5) {
        middle->second = count(soup.points);
        soup.points.push_back(shake(0.5 * (grid.points[edge.from] + grid.points[edge.to]), bend));
      }
      soup.polygons.values.push_back(edge.from);
      if (middle->second != none) soup.polygons.values.push_back(middle->second);
    }
    soup.polygons.close_list();
  }
  return moved(soup, rotated);
}

TEST(WarpedFaces, ThatShareTwoEdgesGetDifferentDiagonals) {
  Random random(8);
  for (const double bend : {0.0, 1e-7, 1e-3, 0.02}) {
    SCOPED_TRACE(bend);
    const Mesh fine = read_grid(*write_grid(shaken_with_split_edges(random, bend)));
    for (const Mesh& mesh : {fine, read_grid(*write_grid(agglomerate(fine, {.target_percent = 50}).mesh))}) {
      expect_valid_mesh(mesh);
      EXPECT_NEAR(total_measure(mesh), 1, 1e-12);
      EXPECT_NEAR(boundary_measure(mesh), 6, 1e-12);
      EXPECT_LT(solve(mesh, patch_problem(3, 1), {}).errors->relative_l2, 1e-10);
    }
  }
}

TEST(WarpedFaces, ThatMeetAtASharpAngleAreCutSoThatTheyDoNotCross) {
  CellSoup wedge{
      3,
      {{0, 0, 0}, {-0.3, -6, -3.4}, {30.5, 4.4, -3.5}, {3.4, 0.8, -28}, {0.2, -4.7, -28.5}, {25.3, 11, -28}}};
  for (const std::vector<Index>& face :
       {std::vector{0, 1, 2}, {3, 5, 4}, {0, 3, 4, 1}, {1, 4, 5, 2}, {2, 5, 3, 0}})
    wedge.polygons.push_back(face);
  wedge.close_polyhedron();
  const Mesh mesh = read_grid(*write_grid(moved(wedge, [](const Vec3& point) { return point / 30; })));
  for (const int order : {2, 3}) {
    const Solution solution = solve(mesh, patch_problem(3, order), {.order = order});
    EXPECT_LT(solution.errors->relative_l2, 1e-9);
    EXPECT_TRUE(solution.warnings.empty());
  }
}

}  // namespace
}  // namespace vem::test
