#include "vem/results/extremes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <unordered_set>
#include <utility>

#include "vem/base/range.hpp"
#include "vem/base/threads.hpp"
#include "vem/element/element_builder.hpp"
#include "vem/element/polynomial.hpp"
#include "vem/geometry/subdivision.hpp"
#include "vem/mesh/cell_geometry.hpp"
#include "vem/mesh/curved_cells.hpp"

namespace vem {
namespace {

bool holds(const Simplex& simplex, int dimension, const Vec3& point) {
  const auto& corners = simplex.corners;
  if (dimension == 1) return dot(point - corners[0], point - corners[1]) <= 0;
  const Vec3 place = simplex_frame(std::span(corners).first(dimension + 1)).coordinates(point);
  // The reference simplex's face opposite each corner has that corner as its normal.
  const auto references = reference_corners(dimension);
  return std::all_of(references.begin(), references.end(), [&](const Vec3& corner) {
    return dot(place, corner) >= -(1 + 1e-9) * squared_norm(corner) / dimension;
  });
}

/// Finds the greatest value of u times a sign. That lies at a vertex, or where it is level within an edge, a
/// face or a cell. Elsewhere a cell's polynomial does not count, since it would overshoot a temperature that
/// is held.
class Summit {
 public:
  Summit(const DofMap& dofs, std::span<const double> u, double sign)
      : dofs_(dofs), mesh_(dofs.mesh()), u_(u), sign_(sign) {}

  void try_vertex(Index vertex) { offer(u_[dofs_.first(vertex)], mesh_.points[vertex]); }

  void try_cell(Index cell, ElementBuilder& builder) {
    const Element& element = builder.cell(cell);
    tile_cell(mesh_, cell, tiles_);
    bend_ = nullptr;
    try_inside(element, cell);
    for (const Index face : mesh_.cell_faces[cell]) try_face(face, builder);
  }

  void try_face(Index face, ElementBuilder& builder) {
    if (!tried_.insert(face).second) return;
    bend_ = mesh_.bend(face);
    if (mesh_.dimension == 3) {
      tiles_.clear();
      tile_polygon(mesh_.points, mesh_.face_vertices[face], tiles_);
      try_inside(builder.face(face));
    }
    for (const Index edge : dofs_.entities().edges().face_edges[face]) {
      if (tried_.insert(-1 - edge).second) try_edge(edge);
    }
  }

  /// The outline of a part of a face is only sampled.
  void try_part(const Region::Patch& patch, ElementBuilder& builder) {
    const Element& side = builder.face(patch.face);
    const Polynomial polynomial(side, u_);
    for (const auto& [corners, measure] : patch.simplices) {
      for (int i = 0; i < mesh_.dimension; ++i) {
        for (const double share : {0.0, 0.25, 0.5, 0.75}) {
          const Vec3 flat = corners[i] + share * (corners[(i + 1) % mesh_.dimension] - corners[i]);
          offer(polynomial(flat), mesh_.on_face(patch.face, flat));
        }
      }
    }
    bend_ = mesh_.bend(patch.face);
    tiles_.assign(patch.simplices.begin(), patch.simplices.end());
    try_inside(side);
  }

  double height = -HUGE_VAL;
  Vec3 place;

 private:
  void offer(double value, const Vec3& point) {
    if (!(sign_ * value > height)) return;
    height = sign_ * value;
    place = point;
  }

  void try_edge(Index edge) {
    const Entities& entities = dofs_.entities();
    const auto [from, to] = entities.edges().ends[edge];
    const int order = entities.order(1, edge);
    std::vector<Index> dofs{dofs_.first(from)};
    for (int i = 0; i + 1 < order; ++i) dofs.push_back(dofs_.first(entities.at(1, edge)) + i);
    dofs.push_back(dofs_.first(to));
    tiles_.assign(1, {{mesh_.points[from], mesh_.points[to]}, 1});
    try_inside({edge_frame(mesh_.points[from], mesh_.points[to]), 1, order, dofs, &edge_projections(order)});
  }

  /// Starts from the highest of some points in the tiles.
  void try_inside(const Element& element, Index cell = none) {
    if (element.order == 1) return;
    const int dimension = element.frame.dimension;
    const Polynomial polynomial(element, u_);
    std::vector<Simplex> pieces = tiles_;
    while (element.order > 2 && count(pieces) < polynomial_count(dimension, element.order)) {
      for (const Simplex& piece : std::exchange(pieces, {})) subdivide(piece, dimension, pieces);
    }
    std::vector<std::pair<double, Vec3>> starts;
    for (const Simplex& piece : pieces) {
      const Vec3 centre = centre_of(piece, dimension);
      starts.emplace_back(sign_ * polynomial(centre), centre);
    }
    const auto best = starts.begin() + std::min(count(starts), element.order - 1);
    std::partial_sort(starts.begin(), best, starts.end(),
                      [](const auto& a, const auto& b) { return a.first > b.first; });
    for (const auto& [value, start] : std::span(starts.begin(), best)) {
      const std::optional<Vec3> top = polynomial.climb(start, sign_);
      if (!top) continue;
      const bool is_in_tiles = std::any_of(tiles_.begin(), tiles_.end(),
                                           [&](const Simplex& tile) { return holds(tile, dimension, *top); });
      if (is_in_tiles != (cell != none && lies_under_bend(mesh_, cell, *top)))
        offer(polynomial(*top), bend_ == nullptr ? *top : bend_->moved(*top));
    }
  }

  const DofMap& dofs_;
  const Mesh& mesh_;
  std::span<const double> u_;
  double sign_;
  std::vector<Simplex> tiles_;
  /// That of the face which is being tried, with its edges.
  const CurvedSimplex* bend_ = nullptr;
  /// Faces, and edges as negative numbers.
  std::unordered_set<Index> tried_;
};

/// What a cell's DOFs show of u: the values and means, and how far the rest might reach beyond them.
struct Glimpse {
  Range range;
  double beyond = 0;
  Index cell = none;
};

std::vector<Glimpse> glimpse_cells(const DofMap& dofs, std::span<const double> u,
                                   const std::vector<bool>& left_out) {
  std::vector<Glimpse> nodes(dofs.ordered_entities().size());
  for (Index node = 0; node < count(nodes); ++node) {
    const bool has_values = dofs.entities().dimension(dofs.ordered_entities()[node]) < 2;
    for (Index first = dofs.node_starts()[node], dof = first; dof < dofs.node_starts()[node + 1]; ++dof) {
      if (has_values || dof == first) nodes[node].range.add(u[dof]);
      if (!has_values && dof != first) nodes[node].beyond += 2 * std::abs(u[dof]);
    }
  }
  std::vector<Glimpse> cells;
  cells.reserve(dofs.ordered_cells().size());
  for (Index place = 0; place < count(dofs.ordered_cells()); ++place) {
    Glimpse sum{.cell = dofs.ordered_cells()[place]};
    if (!left_out.empty() && left_out[sum.cell]) continue;
    for (const Index node : dofs.cell_nodes()[place]) {
      sum.range.add(nodes[node].range);
      sum.beyond = std::max(sum.beyond, nodes[node].beyond);
    }
    sum.beyond += sum.range.width() / 2;
    cells.push_back(sum);
  }
  return cells;
}

// Where more cells than this are about as high, as along a wall that is held, they differ too little to
// matter.
constexpr Index tries_in_all = 200;

void try_likely_cells(std::span<const Glimpse> cells, double sign, Index most_tries, ElementBuilder& builder,
                      Summit& summit) {
  struct Promise {
    double seen;
    double bound;
    Index cell;
  };
  std::vector<Promise> promises;
  for (const auto& [range, beyond, cell] : cells) {
    const double seen = sign > 0 ? range.high : -range.low;
    if (seen + beyond > summit.height + 1e-11 * std::abs(seen))
      promises.push_back({seen, seen + beyond, cell});
  }

  for (const auto rank : {&Promise::seen, &Promise::bound}) {
    const auto last = promises.begin() + std::min(most_tries, count(promises));
    std::partial_sort(promises.begin(), last, promises.end(), [&](const Promise& a, const Promise& b) {
      return std::pair(a.*rank, a.cell) > std::pair(b.*rank, b.cell);
    });
    for (const Promise& promise : std::span(promises.begin(), last)) {
      if (promise.bound > summit.height) summit.try_cell(promise.cell, builder);
    }
    promises.erase(promises.begin(), last);
  }
}

void try_patches(const DofMap& dofs, std::span<const double> u, std::span<const Region::Patch> patches,
                 double sign, Index most_tries, ElementBuilder& builder, Summit& summit) {
  std::vector<std::pair<double, Index>> promises;
  for (const Region::Patch& patch : patches) {
    if (!patch.simplices.empty()) {
      builder.forget_old_faces();
      summit.try_part(patch, builder);
      continue;
    }
    double seen = sign * patch.mean;
    for (const Index vertex : dofs.mesh().face_vertices[patch.face]) {
      summit.try_vertex(vertex);
      seen = std::max(seen, sign * u[dofs.first(vertex)]);
    }
    if (dofs.entities().order() > 1) promises.emplace_back(seen, patch.face);
  }
  const auto last = promises.begin() + std::min(most_tries, count(promises));
  std::partial_sort(promises.begin(), last, promises.end(), std::greater<>());
  builder.forget_old_faces();
  for (const auto& [seen, face] : std::span(promises.begin(), last)) summit.try_face(face, builder);
}

/// Takes each rank's own, in which an empty range is infinite.
std::vector<Extremes> over_all_ranks(const Communicator& communicator, std::span<const Extremes> own) {
  std::vector<Extremes> result(own.size());
  const std::vector<Extremes> all = communicator.gather(std::vector(own.begin(), own.end()));
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].high == -HUGE_VAL) continue;
    Extremes& sum = result[i % own.size()];
    sum.low = std::fmin(sum.low, all[i].low);
    if (!(sum.high >= all[i].high)) sum = {sum.low, all[i].high, all[i].high_at};
  }
  return result;
}

}  // namespace

Extremes find_extremes(const DofMap& dofs, std::span<const double> u, const std::vector<bool>& left_out) {
  const Mesh& mesh = dofs.mesh();
  std::array summits{Summit(dofs, u, 1), Summit(dofs, u, -1)};
  std::vector<bool> counts(mesh.vertex_count(), left_out.empty());
  for (Index cell = 0; cell < count(left_out); ++cell) {
    for (const Index vertex : left_out[cell] ? std::span<const Index>() : mesh.cell_vertices[cell])
      counts[vertex] = true;
  }
  for (Summit& summit : summits) {
    for (Index vertex = 0; vertex < mesh.vertex_count(); ++vertex) {
      if (counts[vertex]) summit.try_vertex(vertex);
    }
  }
  if (dofs.entities().order() > 1) {
    const std::vector<Glimpse> cells = glimpse_cells(dofs, u, left_out);
    ElementBuilder builder(dofs);
    try_likely_cells(cells, 1, tries_in_all, builder, summits[0]);
    try_likely_cells(cells, -1, tries_in_all, builder, summits[1]);
  }
  return over_all_ranks(mesh.communicator(),
                        std::array{Extremes{-summits[1].height, summits[0].height, summits[0].place}})[0];
}

std::vector<Extremes> find_extremes(const DofMap& dofs, std::span<const double> u,
                                    std::span<const Region> regions) {
  const Mesh& mesh = dofs.mesh();
  std::vector<Glimpse> by_cell;
  if (dofs.entities().order() > 1 && std::any_of(regions.begin(), regions.end(), [](const Region& region) {
        return !region.cells.empty();
      })) {
    by_cell.resize(mesh.cell_count());
    for (const Glimpse& glimpse : glimpse_cells(dofs, u, {})) by_cell[glimpse.cell] = glimpse;
  }
  // About as many cells meet at a vertex.
  constexpr Index least_tries = 24;
  const Index tries = std::max(least_tries, tries_in_all / (count(regions) + 1));
  std::vector<Extremes> own(regions.size());
  PerThread<ElementBuilder> builders(dofs);
  parallel_for(count(regions), 1, [&](Index place, int thread) {
    const Region& region = regions[place];
    std::vector<Glimpse> cells;
    for (const Index cell : by_cell.empty() ? std::span<const Index>() : region.cells)
      cells.push_back(by_cell[cell]);
    const auto climb = [&](double sign) {
      Summit summit(dofs, u, sign);
      for (const Index cell : region.cells) {
        for (const Index vertex : mesh.cell_vertices[cell]) summit.try_vertex(vertex);
      }
      try_likely_cells(cells, sign, tries, builders[thread], summit);
      try_patches(dofs, u, region.patches, sign, tries, builders[thread], summit);
      return summit;
    };
    const Summit top = climb(1);
    own[place] = {-climb(-1).height, top.height, top.place};
  });
  return over_all_ranks(mesh.communicator(), own);
}

}  // namespace vem
