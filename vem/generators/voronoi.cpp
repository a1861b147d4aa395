#include "vem/generators/voronoi.hpp"

#include <algorithm>
#include <optional>

#include "vem/base/abandonable.hpp"
#include "vem/base/threads.hpp"
#include "vem/geometry/hull.hpp"

namespace vem {
namespace {

/// The sites, then their mirror images in the walls within `reach`. A wall is the face between a site and its
/// image.
struct MirroredSites {
  std::vector<Vec3> points;
  std::vector<Index> originals;
  /// For each image, twice the axis, plus one for the far wall.
  std::vector<int> walls;

  MirroredSites(std::span<const Vec3> sites, double reach)
      : points(sites.begin(), sites.end()), originals(sites.size()), walls(sites.size(), none) {
    std::iota(originals.begin(), originals.end(), 0);
    for (Index site = 0; site < count(sites); ++site) {
      for (int wall = 0; wall < 6; ++wall) {
        Vec3 image = sites[site];
        const double distance = wall % 2 - image[wall / 2];
        if (std::abs(distance) > reach) continue;
        image[wall / 2] += 2 * distance;
        points.push_back(image);
        originals.push_back(site);
        walls.push_back(wall);
      }
    }
  }
};

/// The corner of the Voronoi diagram that a Delaunay cell stands for, put exactly on the walls it touches.
Vec3 corner_of(const MirroredSites& mirrored, std::span<const Index> members, Vec3 centre) {
  for (const Index member : members) {
    if (const int wall = mirrored.walls[member]; wall != none) centre[wall / 2] = wall % 2;
  }
  return centre;
}

/// Nothing if some cell reaches through a wall, for want of images.
std::optional<CellSoup> try_voronoi(std::span<const Vec3> sites, double reach, const Progress& progress) {
  const MirroredSites mirrored(sites, reach);
  const Delaunay dual =
      compute_abandonable(progress, [points = mirrored.points] { return delaunay(points, 3, false); });
  progress.report(0.7);
  CellSoup soup{3};
  Lists corner_sites;
  for (Index cell = 0; cell < dual.cells.size(); ++cell) {
    const auto members = dual.cells[cell];
    if (*std::min_element(members.begin(), members.end()) >= count(sites)) continue;
    const Vec3 corner = corner_of(mirrored, members, dual.centres[cell]);
    if (std::min({corner.x, corner.y, corner.z}) < 0 || std::max({corner.x, corner.y, corner.z}) > 1)
      return {};
    soup.points.push_back(corner);
    corner_sites.push_back(members);
  }

  const Lists site_corners = transpose(corner_sites, count(mirrored.points));
  std::vector<Index> face_counts(sites.size(), 0);
  PerThread<std::vector<std::pair<Index, Index>>> scratch;
  const auto add_faces = [&](Index site, Lists& faces, int thread) {
    auto& shared = scratch[thread];
    shared.clear();
    for (const Index corner : site_corners[site]) {
      for (const Index other : corner_sites[corner]) {
        // Another site's image touches this cell along an edge at most.
        if (other != site && (other < count(sites) || mirrored.originals[other] == site))
          shared.emplace_back(other, corner);
      }
    }
    std::sort(shared.begin(), shared.end());
    for (std::size_t i = 0; i < shared.size(); ++i) {
      faces.values.push_back(shared[i].second);
      if (i + 1 < shared.size() && shared[i + 1].first == shared[i].first) continue;
      faces.close_list();
      sort_around(soup.points, faces[faces.size() - 1], mirrored.points[shared[i].first] - sites[site]);
      ++face_counts[site];
    }
  };
  soup.polygons = parallel_lists(count(sites), heavy_grain, add_faces, progress.part(0.7, 1));
  for (const Index faces : face_counts) soup.first_polygon.push_back(soup.first_polygon.back() + faces);
  return soup;
}

}  // namespace

CellSoup voronoi_cells(std::span<const Vec3> sites, const Progress& progress) {
  const double spacing = 1 / std::cbrt(count(sites));
  for (const double reach : {2.5 * spacing, 5 * spacing, 1.0}) {
    if (auto soup = try_voronoi(sites, reach, progress)) return std::move(*soup);
  }
  fail("The Voronoi cells do not fill the cube. Try another Seed.");
}

}  // namespace vem
