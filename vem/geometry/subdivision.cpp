#include "vem/geometry/subdivision.hpp"

#include <algorithm>

namespace vem {
namespace {

// Points are tested this share of the way towards the centre, so that an outline along an edge cuts nothing.
constexpr double inset = 1e-4;
// An outline that strays from its chord by less than this share of the chord counts as straight.
constexpr double straightness = 1e-3;
constexpr int most_levels = 11;
constexpr int most_steps = 100000;

double longest_edge(const Simplex& simplex, int dimension) {
  double longest = 0;
  for (int i = 0; i <= dimension; ++i)
    longest = std::max(longest, norm(simplex.corners[i] - simplex.corners[(i + 1) % (dimension + 1)]));
  return longest;
}

/// Unlike a mean, it keeps a coordinate that both ends share to the last bit.
Vec3 between(const Vec3& from, const Vec3& to, double fraction) { return from + fraction * (to - from); }

}  // namespace

Vec3 centre_of(const Simplex& simplex, int dimension) {
  Vec3 sum;
  for (int i = 1; i <= dimension; ++i) sum += simplex.corners[i] - simplex.corners[0];
  return simplex.corners[0] + sum / (dimension + 1);
}

void subdivide(const Simplex& simplex, int dimension, std::vector<Simplex>& children) {
  // Each corner of a child is midway between the two corners that its digits name.
  static const std::array<std::vector<std::array<int, 4>>, 3> patterns{
      {{{0, 1}, {1, 11}},
       {{0, 1, 2}, {1, 11, 12}, {2, 12, 22}, {12, 2, 1}},
       {{0, 1, 2, 3},
        {1, 11, 12, 13},
        {2, 12, 22, 23},
        {3, 13, 23, 33},
        {1, 2, 3, 13},
        {1, 2, 12, 13},
        {2, 3, 13, 23},
        {2, 12, 13, 23}}}};
  for (const auto& pattern : patterns[dimension - 1]) {
    Simplex child{{}, simplex.measure / (1 << dimension)};
    for (int i = 0; i <= dimension; ++i)
      child.corners[i] = between(simplex.corners[pattern[i] / 10], simplex.corners[pattern[i] % 10], 0.5);
    children.push_back(child);
  }
}

RegionCutter::Cover RegionCutter::cover(std::span<const Simplex> simplices, double spacing) const {
  std::array<bool, 2> found{};
  for (const Simplex& simplex : simplices) {
    const Vec3 centre = centre_of(simplex, dimension_);
    const int steps = static_cast<int>(std::clamp(longest_edge(simplex, dimension_) / spacing, 3.0, 256.0));
    const Vec3 along = (simplex.corners[1] - simplex.corners[0]) / steps;
    const Vec3 across = (simplex.corners[dimension_] - simplex.corners[0]) / steps;
    for (int i = 0; i <= steps; ++i) {
      for (int j = 0; j <= (dimension_ == 2 ? steps - i : 0); ++j)
        found[test_(between(simplex.corners[0] + i * along + j * across, centre, inset)) ? 1 : 0] = true;
      if (found[0] && found[1]) return Cover::part;
    }
  }
  return found[1] ? Cover::whole : Cover::nothing;
}

RegionCutter::Corners RegionCutter::test_corners(const Simplex& simplex) const {
  const Vec3 centre = centre_of(simplex, dimension_);
  Corners inside{};
  for (int i = 0; i <= dimension_; ++i) inside[i] = test_(between(simplex.corners[i], centre, inset));
  return inside;
}

double RegionCutter::crossing(const Vec3& from, const Vec3& to, bool starts_inside) const {
  constexpr int halvings = 36;
  double low = 0;
  double step = 0.5;
  for (int i = 0; i < halvings; ++i, step /= 2) {
    if (test_(between(from, to, low + step)) == starts_inside) low += step;
  }
  return low + step;
}

bool RegionCutter::cut_straight(const Simplex& simplex, const Corners& inside, bool must) {
  const int lone = dimension_ == 1 || inside[1] == inside[2] ? 0 : inside[0] == inside[2] ? 1 : 2;
  const Vec3& tip = simplex.corners[lone];
  const Vec3& a = simplex.corners[(lone + 1) % (dimension_ + 1)];
  const Vec3& b = simplex.corners[(lone + 2) % (dimension_ + 1)];
  std::vector<Simplex>& near = (*sides_)[inside[lone] ? 1 : 0];
  std::vector<Simplex>& far = (*sides_)[inside[lone] ? 0 : 1];
  if (dimension_ == 1) {
    const double s = crossing(tip, a, inside[lone]);
    near.push_back({{tip, between(tip, a, s)}, s * simplex.measure});
    far.push_back({{between(tip, a, s), a}, (1 - s) * simplex.measure});
    return true;
  }
  // Just off the edges, in case the outline runs along one.
  constexpr double hair = 1e-9;
  const Vec3 centre = centre_of(simplex, 2);
  const Vec3 start = between(tip, centre, hair);
  const double s = crossing(start, between(a, centre, hair), inside[lone]);
  const double t = crossing(start, between(b, centre, hair), inside[lone]);
  const Vec3 p = between(tip, a, s);
  const Vec3 q = between(tip, b, t);
  const Vec3 middle = between(p, q, 0.5);
  if (!must && (test_(between(middle, tip, straightness)) != inside[lone] ||
                test_(between(middle, between(a, b, 0.5), straightness)) == inside[lone]))
    return false;
  near.push_back({{tip, p, q}, s * t * simplex.measure});
  far.push_back({{p, a, q}, (1 - s) * t * simplex.measure});
  far.push_back({{a, b, q}, (1 - t) * simplex.measure});
  return true;
}

/// A simplex that is not cut is left for the caller to append, which may join it with its siblings.
RegionCutter::Cover RegionCutter::descend(const Simplex& simplex, int searching_levels, int levels) {
  if (--steps_left_ < 0) return Cover::part;
  if (searching_levels <= 0) {
    const Corners inside = test_corners(simplex);
    const auto corners_inside = std::count(inside.begin(), inside.end(), true);
    if (corners_inside % (dimension_ + 1) != 0) {
      if (cut_straight(simplex, inside, levels == 0)) return Cover::part;
    } else if (levels == 0 || searching_levels == 0 ||
               cover(std::span(&simplex, 1), HUGE_VAL) != Cover::part) {
      return inside[0] ? Cover::whole : Cover::nothing;
    }
  }
  std::vector<Simplex> children;
  subdivide(simplex, dimension_, children);
  std::array<Cover, 4> covers{};
  for (int i = 0; i < count(children); ++i)
    covers[i] = descend(children[i], searching_levels - 1, levels - 1);
  if (std::count(covers.begin(), covers.begin() + count(children), covers[0]) == count(children))
    return covers[0];
  for (int i = 0; i < count(children); ++i) {
    if (covers[i] != Cover::part) (*sides_)[covers[i] == Cover::whole ? 1 : 0].push_back(children[i]);
  }
  return Cover::part;
}

bool RegionCutter::cut(std::span<const Simplex> simplices, double spacing,
                       std::array<std::vector<Simplex>, 2>& sides) {
  sides_ = &sides;
  for (const Simplex& simplex : simplices) {
    steps_left_ = most_steps;
    const double fineness = std::log2(longest_edge(simplex, dimension_) / spacing);
    const Cover whole =
        descend(simplex, static_cast<int>(std::clamp(std::ceil(fineness), 0.0, 7.0)), most_levels);
    if (steps_left_ < 0) return false;
    if (whole != Cover::part) sides[whole == Cover::whole ? 1 : 0].push_back(simplex);
  }
  return true;
}

}  // namespace vem
