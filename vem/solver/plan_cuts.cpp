#include "vem/solver/plan_cuts.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <set>
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/principal_axes.hpp"
#include "vem/mesh/cell_geometry.hpp"

namespace vem {
namespace {

// Each layer is this share of the one before.
constexpr double layer_ratio = 0.25;
// The faces at a hinge must show this share of the cell's error.
constexpr double least_share_at_hinge = 0.25;

bool are_in_line(const Hinges::Wedge& a, const Hinges::Wedge& b) {
  const Vec3 along = normalized(a.along);
  const double slack = 1e-3 * norm(a.along);
  return norm(cross(along, b.tip - a.tip)) < slack && norm(cross(along, b.tip + b.along - a.tip)) < slack;
}

}  // namespace

CutPlan::CutPlan(const Mesh& mesh, const Hinges& hinges, const ErrorMap& errors, Index cell)
    : mesh_(mesh), errors_(errors), cell_(cell), wedge_(worst_wedge(hinges)) {}

double CutPlan::share_of(Index face) const {
  return errors_.sides[face][mesh_.points_outward(face, cell_) ? 0 : 1];
}

Range CutPlan::span_along(const Vec3& direction) const {
  Range span;
  for (const Index vertex : mesh_.cell_vertices[cell_]) span.add(dot(mesh_.points[vertex], direction));
  return span;
}

std::optional<Hinges::Wedge> CutPlan::worst_wedge(const Hinges& hinges) const {
  const std::vector<Hinges::Wedge> wedges = hinges.singular_wedges(cell_);
  std::optional<Hinges::Wedge> worst;
  double worst_share = least_share_at_hinge;
  for (const Hinges::Wedge& wedge : wedges) {
    double length = 0;
    std::set<Index> faces;
    for (const Hinges::Wedge& other : wedges) {
      if (mesh_.dimension == 2 ? other.hinge != wedge.hinge : !are_in_line(wedge, other)) continue;
      length += norm(other.along);
      faces.insert(other.faces.begin(), other.faces.end());
    }
    // A piece of a curved line is not worth layers through the whole cell.
    if (mesh_.dimension == 3 && length < 0.4 * span_along(normalized(wedge.along)).width()) continue;
    double share = 0;
    for (const Index face : faces) share += share_of(face);
    if (share <= worst_share) continue;
    worst_share = share;
    worst = wedge;
  }
  return worst;
}

void CutPlan::append_layers(const Hinges::Wedge& wedge, int layers, std::vector<CellCut>& cuts) const {
  const auto [first, second] = wedge.legs;
  const Vec3 along = normalized(wedge.along);
  if (wedge.angle > 0.75 * std::numbers::pi) {
    // A wide wedge has no corner to take off, so it is halved first. A wall that goes on is the simplest
    // plane.
    const bool is_flat = norm(first + second) < 0.5;
    cuts.push_back({cell_,
                    HalfSpace::through(wedge.tip, is_flat ? normalized(first - second) : cross(along, first)),
                    0});
    return;
  }
  const auto reach = [&](const Vec3& leg) { return span_along(leg).high - dot(wedge.tip, leg); };
  const auto [near, far] = std::minmax({reach(first), reach(second)});
  const Vec3 inward = normalized(first + second);
  double width = std::min(0.8 * near, layer_ratio * far);
  for (int layer = 0; layer < layers; ++layer, width *= layer_ratio)
    cuts.push_back({cell_, {inward, dot(wedge.tip, inward) + width * std::cos(wedge.angle / 2)}});
}

HalfSpace CutPlan::plane_across_error() const {
  const CellMoments moments = cell_moments(mesh_, cell_);
  const auto [axes, variances] = principal_axes(moments.covariance);
  // Planes along the cell's own large faces make the fewest short edges.
  std::vector<Vec3> normals;
  double surface = 0;
  Vec3 centre;
  for (const Index face : mesh_.cell_faces[cell_]) {
    surface += norm(normals.emplace_back(face_vector(mesh_, face)));
    centre += share_of(face) * face_centroid(mesh_, face);
  }
  std::erase_if(normals, [&](const Vec3& normal) { return norm(normal) < 0.02 * surface; });
  const std::size_t own = normals.size();
  normals.insert(normals.end(), axes.begin(), axes.begin() + mesh_.dimension);
  const auto& ripples = errors_.ripples[cell_];
  const double all = ripples[0].x + ripples[1].y + ripples[2].z;
  Vec3 best;
  double best_score = -1;
  for (std::size_t i = 0; i < normals.size(); ++i) {
    const Vec3 normal = normalized(normals[i]);
    const double energy =
        dot(normal, {dot(ripples[0], normal), dot(ripples[1], normal), dot(ripples[2], normal)});
    const double score =
        (i < own ? 1.3 : 1) * (0.03 + (all > 0 ? energy / all : 0)) * span_along(normal).width();
    if (score <= (1 + 1e-6) * best_score) continue;
    best_score = score;
    best = normal;
  }
  const Range span = span_along(best);
  return {best, std::clamp(dot(centre, best), span.low + 0.3 * span.width(), span.high - 0.3 * span.width())};
}

void CutPlan::append_cuts(int layers, std::vector<CellCut>& cuts) const {
  if (wedge_) return append_layers(*wedge_, layers, cuts);
  cuts.push_back({cell_, plane_across_error()});
}

}  // namespace vem
