#include "vem/generators/test_mesh.hpp"

#include "vem/base/abandonable.hpp"
#include "vem/base/memory.hpp"
#include "vem/base/random.hpp"
#include "vem/base/threads.hpp"
#include "vem/generators/voronoi.hpp"
#include "vem/geometry/hull.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/spatial_order.hpp"

namespace vem {
namespace {

// How far a grid line may move, as a fraction of the spacing.
constexpr double greatest_shift = 0.45;
// Keeps free points this fraction of the spacing off the walls, so that no cell there is degenerate.
constexpr double wall_clearance = 1e-3;

/// The points of a grid with x running fastest, where position(axis, i) gives a coordinate.
template <class Position>
std::vector<Vec3> grid_points(int dimension, int resolution, const Position& position) {
  std::vector<Vec3> points;
  for (int k = 0; k <= (dimension == 3 ? resolution : 0); ++k) {
    for (int j = 0; j <= resolution; ++j) {
      for (int i = 0; i <= resolution; ++i)
        points.push_back({position(0, i), position(1, j), position(2, k)});
    }
  }
  return points;
}

std::vector<Vec3> in_spatial_order(const std::vector<Vec3>& points) {
  std::vector<Vec3> sorted;
  sorted.reserve(points.size());
  for (const Index point : spatial_order(points)) sorted.push_back(points[point]);
  return sorted;
}

double free_coordinate(int resolution, Random& random) {
  return random.uniform(wall_clearance / resolution, 1 - wall_clearance / resolution);
}

CellSoup shifted_grid(int dimension, int resolution, Random& random) {
  std::array<std::vector<double>, 3> lines;
  for (std::vector<double>& line : lines) {
    for (int i = 0; i <= resolution; ++i) {
      line.push_back((i + (i % resolution == 0 ? 0 : random.uniform(-greatest_shift, greatest_shift))) /
                     resolution);
    }
  }
  CellSoup soup{dimension,
                grid_points(dimension, resolution, [&](int axis, int i) { return lines[axis][i]; })};
  const Index y = resolution + 1;
  const Index z = y * y;
  for (Index p = 0; p < (dimension == 3 ? z * resolution : z); ++p) {
    if (p % y == resolution || p / y % y == resolution) continue;
    if (dimension == 2) {
      soup.polygons.push_back({p, p + 1, p + 1 + y, p + y});
      continue;
    }
    for (const auto [u, v, w] : {std::array{1, y, z}, std::array{y, z, 1}, std::array{z, 1, y}}) {
      soup.polygons.push_back({p, p + v, p + u + v, p + u});
      soup.polygons.push_back({p + w, p + w + u, p + w + u + v, p + w + v});
    }
    soup.close_polyhedron();
  }
  return soup;
}

CellSoup random_simplices(int dimension, int resolution, Random& random, const Progress& progress) {
  // As many points as the grid has on each corner, edge and wall and inside, each anywhere in its own part.
  std::vector<Vec3> points = grid_points(dimension, resolution, [&](int /*axis*/, int i) {
    return i == 0 ? 0 : i == resolution ? 1 : free_coordinate(resolution, random);
  });
  // The corners alone lie on one sphere and have no unique triangulation.
  if (resolution == 1) points.push_back({0.4, 0.45, dimension == 3 ? 0.55 : 0});
  CellSoup soup{dimension, in_spatial_order(points)};
  Lists cells = compute_abandonable(
      progress, [sites = soup.points, dimension] { return delaunay(sites, dimension, true).cells; });
  std::vector<Vec3> centres;
  for (Index cell = 0; cell < cells.size(); ++cell)
    centres.push_back(0.5 * (soup.points[cells[cell][0]] + soup.points[cells[cell][1]]));
  for (const Index cell : spatial_order(centres)) {
    const auto corners = cells[cell];
    const Vec3 normal = area_vector(soup.points, corners.first(3));
    const double turn =
        dimension == 2 ? normal.z : dot(normal, soup.points[corners[3]] - soup.points[corners[0]]);
    // Points on one wall can come out as a flat cell.
    if (turn == 0) continue;
    const Index a = corners[0];
    const Index b = corners[turn > 0 ? 1 : 2];
    const Index c = corners[turn > 0 ? 2 : 1];
    if (dimension == 2) {
      soup.polygons.push_back({a, b, c});
      continue;
    }
    const Index d = corners[3];
    for (const auto& face : {std::array{a, c, b}, {a, b, d}, {b, c, d}, {a, d, c}})
      soup.polygons.push_back(face);
    soup.close_polyhedron();
  }
  return soup;
}

CellSoup random_voronoi(int resolution, Random& random, const Progress& progress) {
  const auto position = [&](int /*axis*/, int /*i*/) { return free_coordinate(resolution, random); };
  return voronoi_cells(in_spatial_order(grid_points(3, resolution - 1, position)), progress);
}

}  // namespace

CellSoup make_test_mesh(const TestMeshOptions& options) {
  const MeshFamily family = options.family;
  const int resolution = options.resolution;
  const int dimension = family == MeshFamily::tri || family == MeshFamily::quad ? 2 : 3;
  if (resolution < 1) fail("Resolution is ", resolution, ", but must be at least 1.");
  constexpr std::array<double, 5> bytes_per_point{1000, 200, 3500, 900, 5000};
  const double points = std::pow(resolution + 1.0, dimension);
  constexpr double most_points = 2e7;
  if (points > most_points)
    fail("Resolution ", resolution, " needs over ", most_points, " points, which is the limit. Lower it.");
  require_memory(points * bytes_per_point.at(static_cast<int>(family)), available_memory(), "This mesh",
                 "Lower Resolution.");

  Random random(options.seed);
  if (family == MeshFamily::voronoi) return random_voronoi(resolution, random, options.progress);
  if (family == MeshFamily::tri || family == MeshFamily::tet)
    return random_simplices(dimension, resolution, random, options.progress);
  return shifted_grid(dimension, resolution, random);
}

}  // namespace vem
