#include "vem/cut/skeleton.hpp"

#include <algorithm>
#include <map>

#include "vem/base/range.hpp"
#include "vem/cut/corners.hpp"
#include "vem/cut/facet_neighbours.hpp"
#include "vem/cut/outlines.hpp"
#include "vem/cut/shells.hpp"
#include "vem/geometry/polygon.hpp"

namespace vem::cutting {
namespace {

/// Grows flat patches of like facets in 3D, each from its largest.
class PatchGrower {
 public:
  PatchGrower(const Facets& facets, Skeleton& skeleton)
      : facets_(facets),
        skeleton_(skeleton),
        patches_(facets.loops.size(), none),
        arrows_(arrows_of_outline(facets.loops)),
        neighbours_(fusable_neighbours(facets, arrows_)) {
    std::vector<std::pair<double, Index>> order;
    for (Index facet = 0; facet < facets.loops.size(); ++facet) {
      vectors_.push_back(area_vector(facets.points, facets.loops[facet]));
      order.emplace_back(-squared_norm(vectors_.back()), facet);
    }
    std::sort(order.begin(), order.end());
    for (const auto& [size, seed] : order) {
      if (patches_[seed] != none) continue;
      const std::vector<Index> members = grow(seed);
      if (members.size() > 1 && add_patch(members)) continue;
      for (const Index facet : members) {
        Lists outline;
        outline.push_back(facets.loops[facet]);
        add_wall(std::move(outline), vectors_[facet], {&facet, 1});
      }
    }
  }

 private:
  /// The plane is fitted again as the patch grows, since a small facet's own is blurred by rounding.
  std::vector<Index> grow(Index seed) {
    const Lists& loops = facets_.loops;
    const Vec3& origin = facets_.points[loops[seed][0]];
    std::vector<Index> members;
    Vec3 vector;
    Vec3 moment;
    double area = 0;
    HalfSpace plane;
    const auto add = [&](Index facet) {
      patches_[facet] = seed;
      members.push_back(facet);
      const double own = norm(vectors_[facet]);
      vector += vectors_[facet];
      area += own;
      for (const Index vertex : loops[facet])
        moment += own / count(loops[facet]) * (facets_.points[vertex] - origin);
      plane = HalfSpace::through(moment / area, normalized(vector));
    };
    const auto is_in_plane = [&](Index vertex) {
      return std::abs(plane.height(facets_.points[vertex] - origin)) <= 2 * facets_.tolerance;
    };
    add(seed);
    for (Index i = 0; i < count(members); ++i) {
      const Index member = members[i];
      for (auto edge = loops.offsets[member]; edge < loops.offsets[member + 1]; ++edge) {
        const Index other = neighbours_[edge];
        if (other != none && patches_[other] == none && dot(vectors_[other], vector) > 0 &&
            std::all_of(loops[other].begin(), loops[other].end(), is_in_plane))
          add(other);
      }
    }
    return members;
  }

  bool add_patch(std::span<const Index> members) {
    const Lists& loops = facets_.loops;
    Vec3 vector;
    for (const Index facet : members) vector += vectors_[facet];
    const Vec3 normal = normalized(vector);
    std::vector<Arrow> rim;
    Range heights;
    for (const Index facet : members) {
      for (auto edge = loops.offsets[facet]; edge < loops.offsets[facet + 1]; ++edge) {
        heights.add(dot(facets_.points[arrows_[edge].from] - facets_.points[loops[members[0]][0]], normal));
        if (neighbours_[edge] == none || patches_[neighbours_[edge]] != patches_[facet])
          rim.push_back(arrows_[edge]);
      }
    }
    if (heights.width() > 1.5 * facets_.tolerance) return false;
    auto outlines = trace_outlines(facets_.points, std::move(rim), normal, facets_.tolerance);
    if (!outlines || outlines->size() != 1) return false;
    add_wall(std::move(outlines->front()), vector, members);
    return true;
  }

  void add_wall(Lists outline, const Vec3& vector, std::span<const Index> members) {
    skeleton_.complex.walls.push_back({std::move(outline), normalized(vector), count(skeleton_.labels)});
    skeleton_.labels.push_back(facets_.labels[members[0]]);
    skeleton_.wall_facets.push_back(members);
  }

  const Facets& facets_;
  Skeleton& skeleton_;
  /// For each facet, its patch's seed.
  std::vector<Index> patches_;
  std::vector<Vec3> vectors_;
  /// These two follow facets_.loops.values.
  std::vector<Arrow> arrows_;
  std::vector<Index> neighbours_;
};

/// Facets are sorted by position, and walls in their order are far quicker to walk through.
Skeleton in_order_of_facets(const Skeleton& skeleton) {
  std::vector<std::pair<Index, Index>> order;
  for (Index wall = 0; wall < count(skeleton.labels); ++wall)
    order.emplace_back(skeleton.wall_facets[wall][0], wall);
  std::sort(order.begin(), order.end());
  Skeleton sorted;
  for (const auto& [facet, wall] : order) {
    sorted.complex.walls.push_back(skeleton.complex.walls[wall]);
    sorted.complex.walls.back().origin = count(sorted.labels);
    sorted.labels.push_back(skeleton.labels[wall]);
    sorted.wall_facets.push_back(skeleton.wall_facets[wall]);
  }
  return sorted;
}

/// Returns which vertices remain.
std::vector<bool> fuse_polygons(const Facets& facets, Skeleton& skeleton) {
  const PatchGrower grower(facets, skeleton);
  skeleton = in_order_of_facets(skeleton);
  std::vector<Arrow> edges;
  std::vector<bool> kept(facets.points.size(), false);
  for (const Wall& wall : skeleton.complex.walls) {
    const std::vector<Arrow> own = arrows_of_outline(wall.outline);
    edges.insert(edges.end(), own.begin(), own.end());
    // A facet that stands alone may be a sliver, or be kept for its vertices.
    if (skeleton.labels[wall.origin].vertex_tag >= none && wall.outline.values.size() > 3) continue;
    for (const Index vertex : wall.outline.values) kept[vertex] = true;
  }
  return find_corners(facets.points, std::move(edges), 1.5 * facets.tolerance, std::move(kept));
}

std::vector<bool> fuse_segments(const Facets& facets, Skeleton& skeleton) {
  std::vector<Arrow> edges;
  std::vector<Index> leaving(facets.points.size(), none);
  for (Index facet = 0; facet < facets.loops.size(); ++facet) {
    edges.push_back({facets.loops[facet][0], facets.loops[facet][1]});
    leaving[edges.back().from] = facet;
  }
  std::vector<bool> kept(facets.points.size(), true);
  for (Index facet = 0; facet < count(edges); ++facet) {
    const Index next = leaving[edges[facet].to];
    kept[edges[facet].to] = next == none || facets.labels[next] != facets.labels[facet];
  }
  kept = find_corners(facets.points, edges, 1.5 * facets.tolerance, std::move(kept));
  for (Index first = 0; first < count(edges); ++first) {
    if (!kept[edges[first].from]) continue;
    std::vector<Index> members{first};
    while (!kept[edges[members.back()].to]) members.push_back(leaving[edges[members.back()].to]);
    const auto [from, to] = Arrow{edges[first].from, edges[members.back()].to};
    const Vec3 normal = normalized(cross(facets.points[to] - facets.points[from], facets.up));
    skeleton.complex.walls.push_back({{}, normal, count(skeleton.labels)});
    skeleton.complex.walls.back().outline.push_back({from, to});
    skeleton.labels.push_back(facets.labels[first]);
    skeleton.wall_facets.push_back(members);
  }
  return kept;
}

}  // namespace

Skeleton fuse_facets(const Facets& facets) {
  Skeleton skeleton;
  Complex& complex = skeleton.complex;
  const std::vector<bool> kept =
      facets.dimension == 2 ? fuse_segments(facets, skeleton) : fuse_polygons(facets, skeleton);
  complex.dimension = facets.dimension;
  complex.tolerance = facets.tolerance;
  std::vector<Index> numbers(kept.size(), none);
  for (Index vertex = 0; vertex < count(kept); ++vertex) {
    if (!kept[vertex]) continue;
    numbers[vertex] = count(complex.points);
    complex.points.push_back(facets.points[vertex]);
    skeleton.vertex_origins.push_back(facets.vertex_origins[vertex]);
  }
  for (Wall& wall : complex.walls) {
    const Lists full = std::exchange(wall.outline, {});
    for (Index loop = 0; loop < full.size(); ++loop) {
      for (const Index vertex : full[loop]) {
        if (kept[vertex]) wall.outline.values.push_back(numbers[vertex]);
      }
      wall.outline.close_list();
    }
  }
  return skeleton;
}

void add_rooms(const Facets& facets, Skeleton& skeleton) {
  std::map<Index, Index> places;
  std::vector<Room> regions;
  for (Side side = 0; side < 2 * count(skeleton.labels); ++side) {
    const Index region = skeleton.labels[face_of(side)].regions[side % 2];
    if (region == none) continue;
    const auto [place, is_new] = places.try_emplace(region, count(regions));
    if (is_new) regions.push_back({{}, region, facets.up});
    regions[place->second].sides.push_back(side);
  }
  for (const Room& region : regions) {
    const auto rooms = rooms_within(skeleton.complex, region);
    if (!rooms) {
      fail("The part near ", skeleton.complex.corner_of(region.sides[0]),
           " encloses no clear space: it is flat, one-sided, or overlaps itself. Repair it, or use Method "
           "\"Quality\".");
    }
    skeleton.complex.rooms.insert(skeleton.complex.rooms.end(), rooms->begin(), rooms->end());
  }
}

}  // namespace vem::cutting
