#include "vem/cut/shape_rules.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "vem/base/disjoint_sets.hpp"
#include "vem/cut/hollows.hpp"
#include "vem/cut/placement.hpp"

namespace vem::cutting {
namespace {

HalfSpace plane_of_side(const Complex& complex, Side side) {
  return HalfSpace::through(complex.corner_of(side), complex.outward(side));
}

/// Those at the first vertex round which the sides do not form one simple fan.
std::vector<Wedge> wedges_at_pinches(const Subject& subject) {
  const std::vector<Wedge>& wedges = subject.shape.wedges;
  std::map<Index, std::vector<Index>> at_vertices;
  for (Index i = 0; i < count(wedges); ++i) {
    at_vertices[wedges[i].edge.from].push_back(i);
    if (subject.complex.dimension == 3) at_vertices[wedges[i].edge.to].push_back(i);
  }
  std::vector<Wedge> found;
  for (const auto& [vertex, own] : at_vertices) {
    std::map<Side, Index> users;
    DisjointSets fans(count(own));
    Index apart = count(own);
    for (Index i = 0; i < count(own); ++i) {
      for (const Side side : wedges[own[i]].sides)
        apart -= fans.join(i, users.try_emplace(side, i).first->second) ? 1 : 0;
    }
    if (apart == 1 && count(users) >= count(own)) continue;
    for (const Index i : own) found.push_back({{vertex, vertex}, wedges[i].sides, wedges[i].angle, 0});
    break;
  }
  return found;
}

}  // namespace

bool cut_along_wall(const Subject& subject) {
  constexpr double least_share = 0.3;
  constexpr Index most_tries = 4;
  const Complex& complex = subject.complex;
  const Room& room = complex.rooms[subject.room];
  std::map<Side, double> lengths;
  std::set<Arrow> creases;
  for (const Wedge& wedge : subject.shape.wedges) {
    if (wedge.excess() < crease_angle) continue;
    creases.insert(wedge.edge);
    for (const Side side : wedge.sides)
      lengths[side] +=
          complex.dimension == 2 ? std::min(2 * complex.area(side), subject.shape.length()) : wedge.length;
  }
  std::map<PlaneKey, std::pair<double, Side>> planes;
  for (const auto& [side, length] : lengths) {
    auto& [sum, largest] =
        planes.try_emplace(key_of_plane(plane_of_side(complex, side), room.box), 0, side).first->second;
    sum += length;
    if (complex.area(side) > complex.area(largest)) largest = side;
    const Lists& outline = complex.walls[face_of(side)].outline;
    for (Index loop = 1; loop < outline.size(); ++loop) {
      if (creases.contains(Arrow{outline[loop][0], outline[loop][1]}.rising())) sum += subject.shape.length();
    }
  }
  std::vector<std::pair<double, Side>> ranked;
  for (const auto& [key, entry] : planes) {
    if (entry.first < least_share * subject.shape.length()) continue;
    // Of equals the middle one goes first, so that a comb takes time n log n.
    const double aside =
        std::abs(plane_of_side(complex, entry.second).height(room.box.centre())) / room.box.diagonal();
    ranked.emplace_back(-entry.first * (1 - 0.2 * aside), entry.second);
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(most_tries, count(ranked)));
  return std::any_of(ranked.begin(), ranked.end(), [&](const auto& entry) {
    return split_at(subject.complex, subject.room, plane_of_side(complex, entry.second));
  });
}

bool cut_across(const Subject& subject, int axis, double height, double reach) {
  return split_near(subject.complex, subject.room, {subject.shape.axes[axis], height}, reach);
}

bool halve(const Subject& subject) {
  for (int axis = 0; axis < subject.complex.dimension; ++axis) {
    const Range& span = subject.shape.spans[axis];
    if (span.width() < 0.5 * subject.shape.length()) break;
    if (cut_across(subject, axis, span.low + subject.middle * span.width(), 0.17 * span.width())) return true;
  }
  return false;
}

bool cut_if_crowded(const Subject& subject) {
  constexpr Index most_vertices = 300;
  const RoomShape& shape = subject.shape;
  if (count(shape.corners) <= most_vertices) return false;
  std::vector<std::tuple<double, int, double, double>> choices;
  for (int axis = 0; axis < subject.complex.dimension; ++axis) {
    std::vector<double> heights;
    for (const Vec3& corner : shape.corners) heights.push_back(dot(corner, shape.axes[axis]));
    std::sort(heights.begin(), heights.end());
    const double low = heights[heights.size() / 3];
    const double high = heights[2 * heights.size() / 3];
    if (high - low < 1e-4 * shape.spans[axis].width()) continue;
    const double height = low + subject.middle * (high - low);
    const auto crossed = std::count_if(shape.wedges.begin(), shape.wedges.end(), [&](const Wedge& wedge) {
      const auto is_below = [&](Index end) {
        return dot(subject.complex.points[end], shape.axes[axis]) < height;
      };
      return is_below(wedge.edge.from) != is_below(wedge.edge.to);
    });
    // A cut that adds as many vertices as it takes away would never end.
    if (4 * crossed < count(shape.corners))
      choices.emplace_back((4.0 + crossed) / shape.spans[axis].width(), axis, height, 0.5 * (high - low));
  }
  std::sort(choices.begin(), choices.end());
  return std::any_of(choices.begin(), choices.end(), [&](const auto& choice) {
    const auto [cost, axis, height, reach] = choice;
    return cut_across(subject, axis, height, reach);
  });
}

bool cut_to_mend(const Subject& subject) {
  Complex& complex = subject.complex;
  const auto cut_at = [&](const HalfSpace& plane) { return split_at(complex, subject.room, plane); };
  std::vector<Side> sides = complex.rooms[subject.room].sides;
  std::sort(sides.begin(), sides.end());
  for (Index i = 1; i < count(sides); ++i) {
    if (face_of(sides[i]) == face_of(sides[i - 1]) && cut_at(plane_of_side(complex, sides[i]))) return true;
  }
  const std::vector<Wedge> pinches = wedges_at_pinches(subject);
  for (const Wedge& wedge : pinches) {
    if (cut_at(plane_of_side(complex, wedge.sides[0])) || cut_at(plane_of_side(complex, wedge.sides[1])))
      return true;
  }
  if (!pinches.empty()) {
    for (const Vec3& axis : subject.shape.axes) {
      if (cut_at(HalfSpace::through(complex.points[pinches[0].edge.from], axis))) return true;
    }
  }
  return cut_through_hollow(subject, 0) || halve(subject);
}

double thickness_of(const Subject& subject) {
  const Room& room = subject.complex.rooms[subject.room];
  double area = 0;
  for (const Side side : room.sides)
    area += subject.complex.walls[face_of(side)].origin == none ? 0 : subject.complex.area(side);
  return area > 0 ? 2 * subject.complex.measure(room) / area : HUGE_VAL;
}

}  // namespace vem::cutting
