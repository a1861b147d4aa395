#include "vem/cut/placement.hpp"

#include <algorithm>

#include "vem/cut/split_room.hpp"
#include "vem/geometry/principal_axes.hpp"

namespace vem::cutting {
namespace {

/// The plane that fits the vertices that are too near to be told from it. It does not tilt about their line.
HalfSpace settled(const Complex& complex, const Room& room, const HalfSpace& plane) {
  const double clearance = clearance_of(complex, room);
  std::vector<Vec3> near;
  Vec3 centre;
  double furthest = 0;
  for (const Index vertex : complex.vertices_of(room.sides)) {
    const double distance = std::abs(plane.height(complex.points[vertex]));
    if (distance >= clearance) continue;
    near.push_back(complex.points[vertex]);
    centre += near.back() - near[0];
    furthest = std::max(furthest, distance);
  }
  if (furthest <= complex.tolerance) return plane;
  centre = near[0] + centre / count(near);
  std::array<Vec3, 3> spread;
  Vec3 moment;
  for (const Vec3& point : near) {
    const double height = dot(point - centre, plane.normal);
    const Vec3 ray = point - centre - height * plane.normal;
    for (int i = 0; i < 3; ++i) spread[i] += ray[i] * ray;
    moment += height * ray;
  }
  const auto [directions, values] = principal_axes(spread);
  const double least_spread = std::pow(1e-3 * room.box.diagonal(), 2);
  Vec3 normal = plane.normal;
  for (int i = 0; i < 2 && values[i] > least_spread; ++i)
    normal -= dot(moment, directions[i]) / values[i] * directions[i];
  return HalfSpace::through(centre, normalized(normal));
}

/// The heights within reach at which to try a cut, the best first.
std::vector<double> ranked_heights(const Complex& complex, const Room& room, const HalfSpace& plane,
                                   double reach) {
  std::vector<double> starts;
  std::vector<double> ends;
  // Edges far from the plane play no part, and those that begin far below it need only be counted.
  const double horizon = 2 * reach + 4 * clearance_of(complex, room);
  Index passing = 0;
  for (const auto& [from, to] : complex.arrows_of_sides(room.sides)) {
    if (complex.dimension == 3 && from > to) continue;
    const auto [low, high] =
        std::minmax({plane.height(complex.points[from]), plane.height(complex.points[to])});
    if (low > horizon || high < -horizon) continue;
    passing += low < -horizon ? 1 : 0;
    if (low >= -horizon) starts.push_back(low);
    if (high <= horizon) ends.push_back(high);
  }
  std::sort(starts.begin(), starts.end());
  std::sort(ends.begin(), ends.end());
  std::vector<double> levels{-horizon};
  std::merge(starts.begin(), starts.end(), ends.begin(), ends.end(), std::back_inserter(levels));
  levels.push_back(horizon);
  const double clearance = clearance_of(complex, room);
  levels.erase(
      std::unique(levels.begin(), levels.end(), [&](double a, double b) { return b - a < clearance; }),
      levels.end());

  std::vector<std::pair<double, double>> ranked;
  const auto offer = [&](double height, double gap) {
    if (std::abs(height) > reach + clearance || gap < clearance) return;
    const auto begun = std::lower_bound(starts.begin(), starts.end(), height - clearance) - starts.begin();
    const auto ended = std::lower_bound(ends.begin(), ends.end(), height + clearance) - ends.begin();
    // Edges that lie in the plane have ended without having begun.
    const auto touching = std::lower_bound(starts.begin(), starts.end(), height + clearance) - starts.begin();
    const double crossed = static_cast<double>(std::max<std::ptrdiff_t>(passing + begun - ended, 0));
    const double shift = height / (reach + clearance);
    const double crowding = std::max(0.0, std::log(0.2 * (reach + clearance) / gap));
    const double cost =
        std::log(2 + crossed) + 0.3 * shift * shift + 0.2 * crowding - (touching > begun ? 0.3 : 0);
    // Rounding must not decide between two that are alike.
    ranked.emplace_back(std::round(1e4 * cost), height);
  };
  for (Index i = 0; i + 1 < count(levels); ++i) {
    const double below = levels[i];
    const double above = levels[i + 1];
    if (i > 0) offer(below, std::min(below - levels[i - 1], above - below));
    const double margin = std::min(0.5 * (above - below), std::max(0.5 * reach, 2 * clearance));
    const double height = std::min(std::max(0.0, below + margin), above - margin);
    offer(height, std::min(height - below, above - height));
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<double> heights;
  for (const auto& [cost, height] : ranked) heights.push_back(height);
  return heights;
}

}  // namespace

bool split_at(Complex& complex, Index room, const HalfSpace& plane) {
  return split_room(complex, room, settled(complex, complex.rooms[room], plane));
}

bool split_near(Complex& complex, Index room, const HalfSpace& plane, double reach) {
  constexpr Index most_tries = 6;
  const std::vector<double> heights = ranked_heights(complex, complex.rooms[room], plane, reach);
  return std::any_of(heights.begin(), heights.begin() + std::min(most_tries, count(heights)),
                     [&](double height) {
                       return split_at(complex, room, {plane.normal, plane.offset + height});
                     });
}

}  // namespace vem::cutting
