#include "vem/agglomeration/union_scorer.hpp"

#include <algorithm>

#include "vem/agglomeration/simplify.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/import/grid_cells.hpp"

namespace vem {

UnionScorer::UnionScorer(const FineMesh* fine, const Groups* groups)
    : fine_(*fine),
      mesh_(fine->mesh),
      groups_(*groups),
      polyhedron_(mesh_.points, mesh_.precision),
      cell_stamps_(mesh_.cell_count(), 0),
      vertex_stamps_(mesh_.vertex_count(), 0) {}

bool UnionScorer::gather(std::span<const Index> cells, std::span<const Index> more) {
  if (++stamp_ == 0) {
    for (auto* stamps : {&cell_stamps_, &vertex_stamps_}) std::fill(stamps->begin(), stamps->end(), 0);
    stamp_ = 1;
  }
  sides_.clear();
  vertices_.clear();
  for (const auto list : {cells, more}) {
    for (const Index cell : list) cell_stamps_[cell] = stamp_;
  }
  Index corners = 0;
  for (const auto list : {cells, more}) {
    for (const Index cell : list) {
      for (const Index face : mesh_.cell_faces[cell]) {
        const Index beyond = mesh_.neighbour(cell, face);
        if (beyond != none && cell_stamps_[beyond] == stamp_) {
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

double UnionScorer::quality(std::span<const Index> cells, std::span<const Index> more) {
  if (!gather(cells, more)) return 0;
  if (mesh_.dimension == 2) {
    if (!trace_outline()) return 0;
    if (fine_.simplify) drop_redundant_corners();
    return polygon_quality(mesh_.points, loop_, mesh_.precision).quality;
  }
  polyhedron_.clear();
  for (const auto& [face, cell] : sides_) {
    polyhedron_.add_face(mesh_.face_vertices[face], fine_.face_shapes[face],
                         mesh_.points_outward(face, cell));
  }
  return polyhedron_.score(vertices_).quality;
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
