#include "vem/solver/hinges.hpp"

#include <cmath>
#include <cstddef>
#include <numbers>
#include "vem/base/range.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

constexpr double straight = std::numbers::pi;
// A wall that turns by less is one of the facets of a round one.
constexpr double least_turn = 50 * straight / 180;

/// All that meets at a hinge.
struct Meeting {
  double angle = 0;
  /// Those of the walls. A contact counts as one below any row.
  Range rows;
  int walls = 0;
  int held_walls = 0;

  /// The faces across which the conductivity jumps, each from its better side, and the sum of their legs.
  int interfaces = 0;
  Vec3 bend;

  [[nodiscard]] bool is_singular() const {
    if (walls == 0) return interfaces > 2 || norm(bend) > 2 * std::sin(least_turn / 2);
    if (angle > straight + least_turn) return true;
    if (held_walls > 0 && rows.width() > 0) return true;
    return angle > straight - least_turn && (rows.width() > 0 || interfaces > 0);
  }
};

}  // namespace

std::vector<Hinges::Wedge> Hinges::wedges_of(Index cell) const {
  struct Leg {
    Index hinge;
    Index face;
    Vec3 tip;
    Vec3 along;
    Vec3 normal;
  };
  const std::vector<Vec3>& x = mesh_.points;
  const auto faces = mesh_.cell_faces[cell];
  std::vector<Wedge> wedges;
  const auto add = [&](Wedge wedge, const Vec3& first_normal) {
    const double turn = std::atan2(-dot(wedge.legs[1], first_normal), dot(wedge.legs[0], wedge.legs[1]));
    wedge.angle = turn < 0 ? turn + 2 * straight : turn;
    wedges.push_back(wedge);
  };
  if (mesh_.dimension == 2) {
    const auto loop = mesh_.cell_vertices[cell];
    const Vec3 up = normalized(area_vector(x, loop));
    for (std::size_t i = 0, before = loop.size() - 1; i < loop.size(); before = i++) {
      const Vec3& tip = x[loop[i]];
      const std::array legs{normalized(x[loop[(i + 1) % loop.size()]] - tip),
                            normalized(x[loop[before]] - tip)};
      add({loop[i], {faces[i], faces[before]}, legs, tip, up}, cross(legs[0], up));
    }
    return wedges;
  }
  std::vector<Leg> legs;
  for (const Index face : faces) {
    const auto loop = mesh_.face_vertices[face];
    const double sign = mesh_.points_outward(face, cell) ? 1 : -1;
    const Vec3 normal = sign * normalized(face_vector(mesh_, face));
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Vec3& from = x[loop[i]];
      const Vec3& to = x[loop[(i + 1) % loop.size()]];
      legs.push_back({edges_.face_edges[face][i], face, sign > 0 ? from : to, sign * (to - from), normal});
    }
  }
  std::stable_sort(legs.begin(), legs.end(), [](const Leg& a, const Leg& b) { return a.hinge < b.hinge; });
  const auto inward = [](const Leg& leg) { return normalized(cross(leg.normal, leg.along)); };
  for (std::size_t i = 0; i + 1 < legs.size(); i += 2) {
    const Leg& first = legs[i];
    add({first.hinge,
         {first.face, legs[i + 1].face},
         {inward(first), inward(legs[i + 1])},
         first.tip,
         first.along},
        first.normal);
  }
  return wedges;
}

Hinges::Hinges(const PlacedProblem& placed, const Edges& edges, std::span<const double> conductivities)
    : mesh_(placed.model().mesh), edges_(edges) {
  constexpr double least_contrast = 1.3;
  const RowSelection& selection = placed.selection();
  std::vector<Meeting> meetings(mesh_.dimension == 2 ? mesh_.points.size() : edges.ends.size());
  for (Index cell = 0; cell < mesh_.cell_count(); ++cell) {
    for (const Wedge& wedge : wedges_of(cell)) {
      Meeting& meeting = meetings[wedge.hinge];
      meeting.angle += wedge.angle;
      for (int side = 0; side < 2; ++side) {
        const Index face = wedge.faces[side];
        if (const Index other = mesh_.neighbour(cell, face); other != none) {
          if (conductivities[cell] < least_contrast * conductivities[other]) continue;
          ++meeting.interfaces;
          meeting.bend += wedge.legs[side];
        } else if (!mesh_.is_cut(face) && !placed.model().metric.collapses(mesh_, face)) {
          const Index row = mesh_.is_boundary(face) ? selection.face_rows[face] : none;
          ++meeting.walls;
          meeting.rows.add(row);
          meeting.held_walls += selection.is_dirichlet(row) ? 1 : 0;
        }
      }
    }
  }
  for (const Meeting& meeting : meetings) is_singular_.push_back(meeting.is_singular());
}

std::vector<Hinges::Wedge> Hinges::singular_wedges(Index cell) const {
  std::vector<Wedge> wedges = wedges_of(cell);
  std::erase_if(wedges, [&](const Wedge& wedge) { return !is_singular_[wedge.hinge]; });
  return wedges;
}

}  // namespace vem
