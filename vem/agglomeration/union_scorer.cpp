#include "vem/agglomeration/union_scorer.hpp"

#include <algorithm>

#include "vem/agglomeration/simplify.hpp"
#include "vem/geometry/common_volume.hpp"
#include "vem/geometry/kernel.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

// Beyond this many faces, clipping finds a kernel faster than common_volume.
constexpr Index few_faces = 20;

}  // namespace

UnionScorer::UnionScorer(const FineMesh* fine, const Groups* groups)
    : fine_(*fine),
      mesh_(fine->mesh),
      groups_(*groups),
      cell_stamps_(mesh_.cell_count() + 1, 0),
      vertex_stamps_(mesh_.vertex_count(), 0) {}

void UnionScorer::stamp(std::span<const Index> cells, std::span<const Index> more) {
  if (++stamp_ == 0) {
    for (auto* stamps : {&cell_stamps_, &vertex_stamps_}) std::fill(stamps->begin(), stamps->end(), 0);
    stamp_ = 1;
  }
  for (const auto list : {cells, more}) {
    for (const Index cell : list) cell_stamps_[cell + 1] = stamp_;
  }
}

bool UnionScorer::gather(std::span<const Index> cells, std::span<const Index> more) {
  stamp(cells, more);
  sides_.clear();
  vertices_.clear();
  Index corners = 0;
  for (const auto list : {cells, more}) {
    for (const Index cell : list) {
      for (const Index face : mesh_.cell_faces[cell]) {
        const Index beyond = mesh_.neighbour(cell, face);
        if (cell_stamps_[beyond + 1] == stamp_) {
          if (fine_.barriers[face]) return false;
          continue;
        }
        sides_.push_back({face, cell});
        corners += count(mesh_.face_vertices[face]);
        for (const Index vertex : mesh_.face_vertices[face]) {
          if (std::exchange(vertex_stamps_[vertex], stamp_) != stamp_) vertices_.push_back(vertex);
        }
      }
    }
  }
  return !sides_.empty() && corners <= most_corners_of_a_cell;
}

bool UnionScorer::trace_outline() {
  arrows_.clear();
  for (const auto& [face, cell] : sides_) {
    const Arrow arrow{mesh_.face_vertices[face][0], mesh_.face_vertices[face][1]};
    arrows_.push_back(mesh_.points_outward(face, cell) ? arrow : arrow.reversed());
  }
  return chain_one_loop(arrows_, loop_) && is_flat(mesh_.points, loop_, fusing_tolerance(mesh_, loop_));
}

void UnionScorer::drop_redundant_corners() {
  // What lies beyond the edge that leaves a corner. An edge that keeps the same beyond it fuses with the
  // next.
  const auto beyond = [&](Index corner) {
    const auto arrow =
        std::find_if(arrows_.begin(), arrows_.end(), [&](const Arrow& a) { return a.from == corner; });
    const auto& [face, cell] = sides_[arrow - arrows_.begin()];
    const Index neighbour = mesh_.neighbour(cell, face);
    return std::pair(neighbour == none ? none : groups_.of(neighbour), fine_.tags[face]);
  };
  const double margin = fusing_tolerance(mesh_, loop_);
  vertices_.clear();
  for (std::size_t i = 0; i < loop_.size(); ++i) {
    const Index before = loop_[i == 0 ? loop_.size() - 1 : i - 1];
    const Index after = loop_[i + 1 == loop_.size() ? 0 : i + 1];
    const bool is_redundant =
        is_straight(mesh_.points[before], mesh_.points[loop_[i]], mesh_.points[after], margin) &&
        !fine_.pinned[loop_[i]] && beyond(before) == beyond(loop_[i]);
    if (!is_redundant) vertices_.push_back(loop_[i]);
  }
  if (vertices_.size() >= 3) loop_.swap(vertices_);
}

double UnionScorer::polygon_quality(std::span<const Index> cells, std::span<const Index> more) {
  if (!gather(cells, more) || !trace_outline()) return 0;
  if (fine_.simplify) drop_redundant_corners();
  return vem::polygon_quality(mesh_.points, loop_, mesh_.precision).quality;
}

double UnionScorer::kernel_volume(std::span<const Index> vertices, const Vec3& centre) {
  const Box box = bounds(mesh_.points, vertices);
  const double size = box.diagonal();
  const double margin = tolerance(size, mesh_.precision);
  if (count(planes_) <= few_faces) {
    const double volume = common_volume(planes_, size);
    return 4 * volume > margin * size * size ? volume : 0;
  }
  // Planes near the centre go first, and leave the others little to cut.
  double mean = 0;
  for (const HalfSpace& plane : planes_) mean += plane.offset;
  mean /= count(planes_);
  auto end = planes_.end();
  for (const double limit : {mean, mean / 2, 0.0})
    end = std::partition(planes_.begin(), end, [&](const HalfSpace& plane) { return plane.offset < limit; });
  return polyhedron_kernel({box.low - centre, box.high - centre}, planes_, margin).measure;
}

double UnionScorer::quality(std::span<const Index> cells, std::span<const Index> more) {
  return quality(cells, more, mesh_.points[mesh_.cell_vertices[cells[0]][0]], HUGE_VAL);
}

double UnionScorer::quality(std::span<const Index> cells, std::span<const Index> more, const Vec3& centre,
                            double slack) {
  if (mesh_.dimension == 2) return polygon_quality(cells, more);
  stamp(cells, more);
  // Without branches on what is read, the processor fetches many faces at once.
  Index sides = 0;
  bool swallows_barrier = false;
  for (const auto list : {more, cells}) {
    for (const Index cell : list) {
      const auto links = fine_.links_of(cell);
      if (outer_links_.size() < sides + links.size()) outer_links_.resize(2 * (sides + links.size()));
      for (const FineMesh::Link& link : links) {
        __builtin_prefetch(&fine_.faces[link.face]);
        const bool is_inner = cell_stamps_[link.beyond + 1] == stamp_;
        swallows_barrier |= is_inner && link.is_barrier != 0;
        outer_links_[sides] = link;
        sides += is_inner ? 0 : 1;
      }
    }
  }
  if (swallows_barrier) return 0;
  // The more faces, the nearer to the centre a kernel of any size lies.
  constexpr double usual_faces = 30;
  slack *= std::sqrt(usual_faces / std::max<double>(usual_faces, sides));
  planes_.resize(sides);
  FaceSums sums;
  Index corners = 0;
  for (Index side = 0; side < sides; ++side) {
    const FineMesh::Face& face = fine_.faces[outer_links_[side].face];
    const Vec3 normal = (2.0 * outer_links_[side].is_outward - 1) * face.shape.normal;
    const double distance = dot(mesh_.points[face.first_corner] - centre, normal);
    if (distance < -slack) return 0;
    planes_[side] = {normal, distance};
    sums.add(face.shape, face.corners, distance);
    corners += face.corners;
  }
  if (sums.faces < 4 || corners > most_corners_of_a_cell) return 0;
  Index found = 0;
  for (const auto list : {cells, more}) {
    for (const Index cell : list) {
      const auto own = mesh_.cell_vertices[cell];
      if (vertices_.size() < found + own.size()) vertices_.resize(2 * (found + own.size()));
      for (const Index vertex : own) {
        vertices_[found] = vertex;
        found += std::exchange(vertex_stamps_[vertex], stamp_) != stamp_ ? 1 : 0;
      }
    }
  }
  const auto vertices = std::span(vertices_).first(found);
  const double kernel_ratio = kernel_volume(vertices, centre) / sums.volume();
  if (!(kernel_ratio > 0)) return 0;
  return sums.score(std::min(kernel_ratio, 1.0), diameter(mesh_.points, vertices)).quality;
}

bool UnionScorer::surface_is_sphere() {
  half_edges_.clear();
  for (Index side = 0; side < count(sides_); ++side) {
    const auto loop = mesh_.face_vertices[sides_[side].face];
    Index from = loop.back();
    for (const Index to : loop) half_edges_.emplace_back(Arrow{std::exchange(from, to), to}.rising(), side);
  }
  std::sort(half_edges_.begin(), half_edges_.end());
  shells_.reset(count(sides_));
  Index shells = count(sides_);
  for (std::size_t i = 0; i < half_edges_.size(); i += 2) {
    if (i + 2 < half_edges_.size() && half_edges_[i + 2].first == half_edges_[i].first) return false;
    shells -= shells_.join(half_edges_[i].second, half_edges_[i + 1].second) ? 1 : 0;
  }
  // A handle or a pinched vertex each lower the Euler characteristic of one shell.
  return shells == 1 && count(vertices_) - count(half_edges_) / 2 + count(sides_) == 2;
}

bool UnionScorer::is_disc_or_ball(std::span<const Index> cells, std::span<const Index> more) {
  return gather(cells, more) && (mesh_.dimension == 2 ? trace_outline() : surface_is_sphere());
}

}  // namespace vem
