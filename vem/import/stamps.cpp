#include "vem/import/stamps.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_set>
#include <utility>

#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/half_space.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/simplices.hpp"
#include "vem/geometry/tolerance.hpp"
#include "vem/import/weld.hpp"
#include "vem/mesh/loops.hpp"
#include "vem/mesh/neighbourhood.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {
namespace {

// A cover this close to none or all of a face is rounding.
constexpr double least_share = 1e-4;

/// A segment or a flat polygon.
struct FlatShape {
  std::span<const Vec3> points;
  std::span<const Index> loop;

  [[nodiscard]] const Vec3& corner(std::size_t i) const { return points[loop[i]]; }
  /// Along a segment, or across a polygon.
  [[nodiscard]] Vec3 vector() const {
    return loop.size() == 2 ? corner(1) - corner(0) : area_vector(points, loop);
  }

  [[nodiscard]] bool is_flush_with(const FlatShape& other, double precision) const {
    const Vec3 direction = normalized(vector());
    const double margin = tolerance(bounds(points, loop).diagonal(), precision);
    return std::all_of(other.loop.begin(), other.loop.end(), [&](Index vertex) {
      const Vec3 ray = other.points[vertex] - corner(0);
      return (loop.size() == 2 ? norm(cross(ray, direction)) : std::abs(dot(ray, direction))) <= margin;
    });
  }
};

/// The length or area that two shapes have in common, which is zero unless they are flush.
double common_measure(FlatShape large, FlatShape small, double precision) {
  if (squared_norm(large.vector()) < squared_norm(small.vector())) std::swap(large, small);
  if (!large.is_flush_with(small, precision)) return 0;
  const Vec3 direction = normalized(large.vector());
  const Vec3& origin = large.corner(0);
  if (large.loop.size() == 2) {
    const auto place = [&](int end) {
      return std::clamp(dot(small.corner(end) - origin, direction), 0.0, norm(large.vector()));
    };
    return std::abs(place(1) - place(0));
  }
  std::vector<Triangle> windows;
  std::vector<Triangle> seen;
  triangulate(large.points, large.loop, windows);
  triangulate(small.points, small.loop, seen);
  double sum = 0;
  for (const Triangle& window : windows) {
    for (const Triangle& triangle : seen) {
      std::vector<Vec3> piece;
      for (const Index vertex : triangle) piece.push_back(small.points[vertex] - origin);
      for (const Arrow& side : arrows_of(window)) {
        const Vec3& from = large.points[side.from];
        clip_polygon(piece, HalfSpace::through(from - origin,
                                               normalized(cross(large.points[side.to] - from, direction))));
      }
      sum += norm(area_vector(piece));
    }
  }
  return sum;
}

/// One corner of a stamp on its way to another rank.
struct Corner {
  Vec3 point;
  std::uint64_t kind;
  bool is_last;
};

}  // namespace

Stamps::Stamps(const Mesh& mesh, vtkUnstructuredGrid& grid, const LowerCells& lower) {
  const CellSoup& soup = lower.draft.soup;
  const Neighbourhood neighbourhood(mesh);
  std::vector<std::vector<Corner>> parcels(mesh.communicator().size());
  std::vector<Vec3> corners;
  for (const Index polygon : lower.strays) {
    const auto loop = soup.polygons[polygon];
    const Box box = bounds(soup.points, loop);
    const double margin = tolerance(box.diagonal(), mesh.precision);
    const double width =
        norm(FlatShape{soup.points, loop}.vector()) / (loop.size() == 2 ? 1 : box.diagonal());
    if (!(width > margin) || (loop.size() > 3 && crosses_itself(soup.points, loop, margin))) continue;
    corners.clear();
    for (const Index point : loop) corners.push_back(soup.points[point]);
    const Index cell = lower.draft.origins[polygon];
    add(corners, loop, {hash_of_data(grid, cell), cell});
    neighbourhood.for_each_rank(box.grown(margin), [&](int rank) {
      for (const Vec3& corner : corners)
        parcels[rank].push_back({corner, labels.back().kind, &corner == &corners.back()});
    });
  }
  corners.clear();
  for (const std::vector<Corner>& parcel : mesh.communicator().exchange(parcels)) {
    for (const auto& [point, kind, is_last] : parcel) {
      corners.push_back(point);
      if (is_last) add(std::exchange(corners, {}), {}, {kind, none});
    }
  }
  std::vector<LoosePoint> loose;
  for (Index stamp = 0; stamp < loops.size(); ++stamp) {
    reaches_.resize(loops.offsets[stamp + 1],
                    tolerance(bounds(points, loops[stamp]).diagonal(), mesh.precision));
    for (const Index point : loops[stamp]) loose.push_back({point, reaches_[point]});
  }
  if (const std::vector<Index> welds = find_welds(points, loose); !welds.empty()) loops.values = welds;
  drop_those_that_are_faces(mesh);
}

void Stamps::add(std::span<const Vec3> corners, std::span<const Index> numbers, const Label& label) {
  for (std::size_t i = 0; i < corners.size(); ++i) {
    loops.values.push_back(count(points));
    points.push_back(corners[i]);
    grid_points.push_back(numbers.empty() ? none : numbers[i]);
  }
  loops.close_list();
  labels.push_back(label);
}

std::vector<Index> Stamps::vertices_in(const Mesh& mesh) const {
  std::vector<Box> boxes;
  for (Index point = 0; point < count(points); ++point)
    boxes.push_back(Box{points[point], points[point]}.grown(reaches_[point]));
  const BoxTree tree(boxes);
  std::vector<Index> vertices(points.size(), none);
  for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex)
    tree.search({mesh.points[vertex], mesh.points[vertex]}, [&](Index point) { vertices[point] = vertex; });
  return vertices;
}

// Side sets come with points of their own, and would make the search for covers slow.
void Stamps::drop_those_that_are_faces(const Mesh& mesh) {
  if (points.empty()) return;
  const std::vector<Index> vertices = vertices_in(mesh);
  std::vector<bool> is_used(mesh.vertex_count(), false);
  for (const Index vertex : vertices) {
    if (vertex != none) is_used[vertex] = true;
  }
  std::unordered_set<std::uint64_t> faces;
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const auto loop = mesh.face_vertices[face];
    if (std::all_of(loop.begin(), loop.end(), [&](Index vertex) { return is_used[vertex]; }))
      faces.insert(vertex_set_hash(loop));
  }
  const Lists all = std::exchange(loops, {});
  std::vector<Index> loop;
  for (Index stamp = 0; stamp < all.size(); ++stamp) {
    loop.clear();
    for (const Index point : all[stamp]) loop.push_back(vertices[point]);
    if (std::find(loop.begin(), loop.end(), none) == loop.end() && faces.contains(vertex_set_hash(loop)))
      continue;
    labels[loops.size()] = labels[stamp];
    loops.push_back(all[stamp]);
  }
  labels.resize(loops.size());
}

std::vector<std::array<Index, 2>> Stamps::partial_covers(const Mesh& mesh) const {
  std::vector<std::array<Index, 2>> pairs;
  if (labels.empty()) return pairs;
  std::vector<Box> boxes;
  for (Index stamp = 0; stamp < loops.size(); ++stamp)
    boxes.push_back(bounds(points, loops[stamp]).grown(reaches_[loops[stamp][0]]));
  const BoxTree tree(boxes);
  for (Index face = 0; face < mesh.face_count(); ++face) {
    const FlatShape own{mesh.points, mesh.face_vertices[face]};
    std::map<Index, double> shares;
    std::map<std::uint64_t, double> shares_of_kinds;
    tree.search(bounds(own.points, own.loop), [&](Index stamp) {
      const FlatShape other{points, loops[stamp]};
      const double common = common_measure(own, other, mesh.precision);
      if (common > least_share * std::min(norm(own.vector()), norm(other.vector())))
        shares_of_kinds[labels[stamp].kind] += shares[stamp] = common / norm(own.vector());
    });
    const std::size_t first = pairs.size();
    for (const auto& entry : shares) {
      const Index stamp = entry.first;
      const FlatShape shape{points, loops[stamp]};
      const auto overlaps = [&](const std::array<Index, 2>& pair) {
        return boxes[pair[1]].meets(boxes[stamp]) &&
               common_measure(shape, {points, loops[pair[1]]}, mesh.precision) >
                   least_share * norm(shape.vector());
      };
      if (std::abs(shares_of_kinds[labels[stamp].kind] - 1) > least_share &&
          std::none_of(pairs.begin() + first, pairs.end(), overlaps))
        pairs.push_back({face, stamp});
    }
  }
  return pairs;
}

}  // namespace vem
