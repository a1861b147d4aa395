#include "vem/mesh/facing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include "vem/base/threads.hpp"
#include "vem/geometry/box_tree.hpp"
#include "vem/geometry/half_space.hpp"
#include "vem/geometry/polygon.hpp"
#include "vem/geometry/subdivision.hpp"
#include "vem/geometry/tolerance.hpp"

namespace vem {
namespace {

/// The corners of a convex polygon, or the ends of a segment.
using Outline = std::vector<Vec3>;

// Less of a face than this is rounding, where edges of the two sides coincide.
constexpr double least_cover = 1e-9;

double margin_of(const WholeSkin& skin, Index face) {
  return tolerance(bounds(skin.points, skin.loops[face]).diagonal(), skin.precision);
}

std::vector<Outline> convex_outlines(const WholeSkin& skin, Index face) {
  const auto loop = skin.loops[face];
  std::vector<Outline> outlines;
  const auto add = [&](std::span<const Index> corners) {
    outlines.emplace_back();
    for (const Index corner : corners) outlines.back().push_back(skin.points[corner]);
  };
  std::vector<Triangle> triangles;
  if (loop.size() <= 3 || is_convex(skin.points, loop, margin_of(skin, face))) {
    add(loop);
  } else {
    triangulate(skin.points, loop, triangles);
  }
  for (const Triangle& triangle : triangles) add(triangle);
  return outlines;
}

/// The sides of the prism that an outline sweeps along a direction.
std::vector<HalfSpace> swept_sides(const Outline& outline, const Vec3& direction) {
  if (outline.size() == 2) {
    const Vec3 along = outline[1] - outline[0];
    const Vec3 forward = normalized(along - dot(along, direction) * direction);
    return {HalfSpace::through(outline[0], -forward), HalfSpace::through(outline[1], forward)};
  }
  const double turn = dot(area_vector(outline), direction) > 0 ? 1 : -1;
  std::vector<HalfSpace> sides;
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const Vec3 along = outline[(i + 1) % outline.size()] - outline[i];
    sides.push_back(HalfSpace::through(outline[i], turn * normalized(cross(along, direction))));
  }
  return sides;
}

void clip_outline(Outline& outline, const HalfSpace& side, int dimension) {
  if (dimension == 3) return clip_polygon(outline, side);
  if (outline.empty()) return;
  const std::array heights{side.height(outline[0]), side.height(outline[1])};
  if (std::min(heights[0], heights[1]) >= 0) return outline.clear();
  if (std::max(heights[0], heights[1]) > 0)
    outline[heights[0] > 0 ? 0 : 1] =
        outline[0] + heights[0] / (heights[0] - heights[1]) * (outline[1] - outline[0]);
}

double measure_of(const Outline& outline, int dimension) {
  return dimension == 3 ? norm(area_vector(outline)) : outline.empty() ? 0 : norm(outline[1] - outline[0]);
}

void append_simplices(const Outline& outline, int dimension, double least, std::vector<Simplex>& simplices) {
  if (measure_of(outline, dimension) <= least) return;
  if (dimension == 2) return simplices.push_back({{outline[0], outline[1]}, measure_of(outline, dimension)});
  for (std::size_t i = 2; i < outline.size(); ++i) {
    const double area = norm(cross(outline[i - 1] - outline[0], outline[i] - outline[0])) / 2;
    if (area > 1e-3 * least) simplices.push_back({{outline[0], outline[i - 1], outline[i]}, area});
  }
}

double least_piece(const WholeSkin& skin, Index face, Index other) {
  return least_cover * std::min(skin.faces[face].area, skin.faces[other].area);
}

/// Appends simplices that tile what another face covers of this one, seen along its normal.
void append_shadow(const WholeSkin& skin, Index face, Index other, std::vector<Simplex>& simplices) {
  for (const Outline& cover : convex_outlines(skin, other)) {
    const std::vector<HalfSpace> sides = swept_sides(cover, skin.faces[face].normal);
    for (Outline& outline : convex_outlines(skin, face)) {
      for (const HalfSpace& side : sides) clip_outline(outline, side, skin.dimension);
      append_simplices(outline, skin.dimension, least_piece(skin, face, other), simplices);
    }
  }
}

std::vector<Simplex> uncovered_part(const WholeSkin& skin, Index face, std::span<const Index> others) {
  const double least = least_cover * skin.faces[face].area;
  std::vector<Outline> rest = convex_outlines(skin, face);
  for (const Index other : others) {
    for (const Outline& cover : convex_outlines(skin, other)) {
      const std::vector<HalfSpace> sides = swept_sides(cover, skin.faces[face].normal);
      for (Outline& outline : std::exchange(rest, {})) {
        Outline inside = outline;
        for (const HalfSpace& side : sides) clip_outline(inside, side, skin.dimension);
        if (measure_of(inside, skin.dimension) <= least) {
          rest.push_back(std::move(outline));
          continue;
        }
        for (const HalfSpace& side : sides) {
          Outline outside = outline;
          clip_outline(outside, side.opposite(), skin.dimension);
          if (measure_of(outside, skin.dimension) > least) rest.push_back(std::move(outside));
          clip_outline(outline, side, skin.dimension);
        }
      }
    }
  }
  std::vector<Simplex> simplices;
  for (const Outline& outline : rest) append_simplices(outline, skin.dimension, least, simplices);
  return simplices;
}

/// Where flat faces end in curved rims, their twins miss one another though they do not.
void cover_under_rims(const WholeSkin& skin, Index face, std::span<const Index> others, Shadows& shadows) {
  double bulge = skin.bend(face) == nullptr ? 0 : skin.bend(face)->bulge();
  std::vector<Crossing> crossings;
  for (const Index other : others) {
    crossings.emplace_back(skin, face, other);
    if (skin.bend(other) != nullptr) bulge = std::max(bulge, skin.bend(other)->bulge());
  }
  if (bulge == 0) return;
  // Two quadratic arcs of one circle differ by less.
  const double margin = 0.02 * bulge;
  const auto cover_at = [&](const Vec3& point) {
    for (Index i = 0; i < count(others); ++i) {
      const auto loop = skin.loops[others[i]];
      const Vec3 there = crossings[i].across(point);
      if (loop.size() == 2 ? distance_to_segment(there, skin.points[loop[0]], skin.points[loop[1]]) <= margin
                           : covers(skin.points, loop, there, margin))
        return i;
    }
    return none;
  };
  RegionCutter cutter(skin.dimension - 1, [&](const Vec3& point) { return cover_at(point) != none; });
  std::array<std::vector<Simplex>, 2> sides;
  const double size = bounds(skin.points, skin.loops[face]).diagonal();
  if (!cutter.cut(shadows.rest, std::max(bulge / 2, size / 64), sides)) return;
  shadows.rest = std::move(sides[0]);
  for (const Simplex& simplex : sides[1]) {
    const Index other = cover_at(centre_of(simplex, skin.dimension - 1));
    (other == none ? shadows.rest : shadows.covered[other]).push_back(simplex);
  }
}

/// Nothing unless the two overlap.
std::optional<Facing> look_at(const WholeSkin& skin, Index a, Index b, double limit) {
  Facing facing{{a, b}};
  thread_local std::vector<Simplex> shadow;
  int sides_seen = 0;
  for (int side = 0; side < 2; ++side) {
    shadow.clear();
    append_shadow(skin, facing.faces[side], facing.faces[1 - side], shadow);
    if (shadow.empty()) continue;
    const Crossing crossing(skin, facing.faces[side], facing.faces[1 - side]);
    const auto is_smaller = [](const Simplex& p, const Simplex& q) { return p.measure < q.measure; };
    facing.middles[side] =
        centre_of(*std::max_element(shadow.begin(), shadow.end(), is_smaller), skin.dimension - 1);
    if (sides_seen++ == 0) facing.middles[1 - side] = crossing.across(facing.middles[side]);
    const double middle_gap = crossing.gap(facing.middles[side]);
    // The two sides of a thin wall look like parts that overlap.
    if (skin.faces[a].body == skin.faces[b].body &&
        middle_gap < -std::max(margin_of(skin, a), margin_of(skin, b)))
      return {};
    facing.distance = std::max(facing.distance, std::abs(middle_gap));
    for (const Simplex& simplex : shadow) {
      for (int corner = 0; corner < skin.dimension; ++corner)
        facing.distance = std::max(facing.distance, std::abs(crossing.gap(simplex.corners[corner])));
    }
    if (!(facing.distance <= limit + std::max(margin_of(skin, a), margin_of(skin, b)))) return {};
  }
  return sides_seen > 0 ? std::optional(facing) : std::nullopt;
}

bool hides(const WholeSkin& skin, Index face, Index other, const Vec3& point) {
  for (const Outline& outline : convex_outlines(skin, other)) {
    const std::vector<HalfSpace> sides = swept_sides(outline, skin.faces[face].normal);
    if (std::all_of(sides.begin(), sides.end(),
                    [&](const HalfSpace& side) { return side.height(point) <= 0; }))
      return true;
  }
  return false;
}

/// A foil that is thinner than the gap stands between the parts on its two sides.
void drop_hidden(const WholeSkin& skin, std::vector<Facing>& pairs) {
  std::vector<Index> faces;
  for (const Facing& pair : pairs) faces.insert(faces.end(), pair.faces.begin(), pair.faces.end());
  const Lists at_faces = group_by(faces, count(skin.faces));
  std::vector<bool> is_hidden(pairs.size(), false);
  for (Index face = 0; face < at_faces.size(); ++face) {
    for (const Index far : at_faces[face]) {
      for (const Index near : at_faces[face]) {
        if (skin.faces[faces[near ^ 1]].body != skin.faces[faces[far ^ 1]].body &&
            pairs[near / 2].distance < pairs[far / 2].distance - margin_of(skin, face) &&
            hides(skin, face, faces[near ^ 1], pairs[far / 2].middles[far % 2]))
          is_hidden[far / 2] = true;
      }
    }
  }
  Index kept = 0;
  for (Index pair = 0; pair < count(pairs); ++pair) {
    if (!is_hidden[pair]) pairs[kept++] = pairs[pair];
  }
  pairs.resize(kept);
}

}  // namespace

Crossing::Crossing(const WholeSkin& skin, Index from, Index to)
    : normal_(skin.faces[from].normal),
      other_point_(skin.points[skin.loops[to][0]]),
      other_normal_(skin.faces[to].normal) {
  if (skin.bend(from) != nullptr) bend_ = *skin.bend(from);
  if (skin.bend(to) != nullptr) other_bend_ = *skin.bend(to);
}

Vec3 Crossing::across(const Vec3& flat) const {
  return motions_ ? (*motions_)[1](straight_across((*motions_)[0](flat))) : straight_across(flat);
}

Vec3 Crossing::straight_across(const Vec3& flat) const {
  const Vec3 point = bend_.terms.empty() ? flat : bend_.moved(flat);
  const Vec3 foot = point + dot(other_point_ - point, other_normal_) / dot(normal_, other_normal_) * normal_;
  if (other_bend_.terms.empty()) return foot;
  // Newton's steps to the nearest point of the other face.
  Vec3 shares = other_bend_.shares_of(foot);
  for (int step = 0; step < 3; ++step) {
    const CurvedSimplex::Jet jet = other_bend_.jet(shares);
    const CurvedSimplex tangent{other_bend_.dimension,
                                {jet.point, jet.point + jet.tangents[0], jet.point + jet.tangents[1]}};
    const Vec3 change = tangent.shares_of(point);
    if (!(norm(change) < 0.5)) break;
    shares += change;
  }
  return other_bend_.flat_point(shares);
}

double Crossing::gap(const Vec3& flat) const {
  const Vec3 there = across(flat);
  return dot((other_bend_.terms.empty() ? there : other_bend_.moved(there)) -
                 (bend_.terms.empty() ? flat : bend_.moved(flat)),
             normal_);
}

Shadows::Shadows(const WholeSkin& skin, Index face, std::span<const Index> others) : covered(others.size()) {
  double measure = 0;
  for (Index i = 0; i < count(others); ++i) {
    append_shadow(skin, face, others[i], covered[i]);
    for (const Simplex& simplex : covered[i]) measure += simplex.measure;
  }
  const double size = bounds(skin.points, skin.loops[face]).diagonal();
  if (measure >= skin.faces[face].area * (1 - margin_of(skin, face) / size - 1e-7)) return;
  rest = uncovered_part(skin, face, others);
  if (!rest.empty()) cover_under_rims(skin, face, others, *this);
}

std::vector<Facing> find_facing(const WholeSkin& skin, std::span<const double> reaches,
                                const std::function<double(Index, Index)>& limit) {
  // The facets of two coarse circles may stand at 60° to one another.
  constexpr double facing_cosine = -0.5;
  const Index size = count(skin.faces);
  std::vector<Box> boxes;
  for (Index face = 0; face < size; ++face) {
    const double bulge = skin.bend(face) == nullptr ? 0 : skin.bend(face)->bulge();
    boxes.push_back(
        bounds(skin.points, skin.loops[face]).grown(reaches[face] + bulge + margin_of(skin, face)));
  }
  const BoxTree tree(boxes);
  std::vector<std::vector<Facing>> found(size);
  parallel_for(size, 4 * heavy_grain, [&](Index a, int /*thread*/) {
    tree.search(boxes[a], [&](Index b) {
      if (b <= a || dot(skin.faces[a].normal, skin.faces[b].normal) > facing_cosine || limit(a, b) < 0)
        return;
      if (const std::optional<Facing> facing = look_at(skin, a, b, limit(a, b))) found[a].push_back(*facing);
    });
    std::sort(found[a].begin(), found[a].end(),
              [](const Facing& p, const Facing& q) { return p.faces < q.faces; });
  });
  std::vector<Facing> pairs;
  for (const std::vector<Facing>& own : found) pairs.insert(pairs.end(), own.begin(), own.end());
  drop_hidden(skin, pairs);
  return pairs;
}

}  // namespace vem
