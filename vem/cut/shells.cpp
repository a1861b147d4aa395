#include "vem/cut/shells.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "vem/base/disjoint_sets.hpp"
#include "vem/cut/outlines.hpp"

namespace vem::cutting {
namespace {

bool has_two_sided_wall(std::span<const Side> sides) {
  std::vector<Side> flipped;
  std::copy_if(sides.begin(), sides.end(), std::back_inserter(flipped), is_flipped);
  std::sort(flipped.begin(), flipped.end());
  return std::any_of(sides.begin(), sides.end(), [&](Side side) {
    return !is_flipped(side) && std::binary_search(flipped.begin(), flipped.end(), side + 1);
  });
}

std::optional<std::vector<Room>> areas_within(const Complex& complex, const Room& whole) {
  const std::vector<Arrow> arrows = complex.arrows_of_sides(whole.sides);
  std::map<Arrow, Side> sides;
  for (Index i = 0; i < count(arrows); ++i) sides[arrows[i]] = whole.sides[i];
  const auto outlines = trace_outlines(complex.points, arrows, whole.up, complex.tolerance);
  if (!outlines || sides.size() < arrows.size()) return {};
  std::vector<Room> rooms;
  for (const Lists& outline : *outlines) {
    Room room{{}, whole.origin, whole.up};
    for (const Arrow& arrow : arrows_of_outline(outline)) room.sides.push_back(sides[arrow]);
    room.is_sound = outline.size() == 1 && complex.vertices_of(room.sides).size() == room.sides.size();
    room.box = bounds(complex.points, outline.values);
    rooms.push_back(std::move(room));
  }
  return rooms;
}

/// The surfaces that hang together by their edges.
std::vector<Room> shells_of(const Complex& complex, const Room& whole, const HalfEdges& edges) {
  const std::vector<HalfEdges::Entry>& entries = edges.entries;
  DisjointSets joined(count(whole.sides));
  for (const auto& entry : entries) joined.join(entry.place, entries[entry.twin].place);
  std::vector<Room> shells;
  std::vector<Index> numbers(whole.sides.size());
  for (Index place = 0; place < count(numbers); ++place) {
    const Index root = joined.root(place);
    numbers[place] = root == place ? count(shells) : numbers[root];
    if (root == place) shells.push_back({{}, whole.origin});
    shells[numbers[place]].sides.push_back(whole.sides[place]);
  }
  // A surface that touches itself has a vertex with several fans of faces round it.
  std::vector<Index> fans(shells.size(), 0);
  std::vector<bool> is_seen(entries.size(), false);
  for (Index start = 0; start < count(entries); ++start) {
    if (!is_seen[start]) ++fans[numbers[entries[start].place]];
    for (Index at = start; !is_seen[at]; at = entries[entries[at].twin].next) is_seen[at] = true;
  }
  std::vector<std::pair<Arrow, Index>> uses;
  for (const Index number : edges.crowded) {
    const HalfEdges::Entry& entry = entries[number];
    if (entry.arrow.from < entry.arrow.to) uses.emplace_back(entry.arrow, numbers[entry.place]);
  }
  std::sort(uses.begin(), uses.end());
  for (Index i = 1; i < count(uses); ++i) {
    if (uses[i] == uses[i - 1]) shells[uses[i].second].is_sound = false;
  }
  for (Index i = 0; i < count(shells); ++i) {
    const std::vector<Index> vertices = complex.vertices_of(shells[i].sides);
    shells[i].box = bounds(complex.points, vertices);
    shells[i].is_sound &= fans[i] == count(vertices) && !has_two_sided_wall(shells[i].sides);
  }
  return shells;
}

}  // namespace

double wedge_angle(const Vec3& along, const Vec3& first_outward, const Vec3& second_outward) {
  if (first_outward == -second_outward) return 2 * std::numbers::pi;
  return std::numbers::pi - std::atan2(dot(cross(first_outward, second_outward), normalized(along)),
                                       dot(first_outward, second_outward));
}

HalfEdges::HalfEdges(const Complex& complex, std::span<const Side> sides) {
  std::vector<Arrow> arrows;
  std::vector<Index> lower_ends;
  const Index vertices = count(complex.vertices_of(sides));
  for (Index place = 0; place < count(sides); ++place) {
    complex.arrows_of_side(sides[place], arrows);
    const Lists& outline = complex.walls[face_of(sides[place])].outline;
    const Index base = count(entries);
    for (Index i = 0; i < outline.size(); ++i) {
      const Index first = count(entries);
      const Index size = count(outline[is_flipped(sides[place]) ? outline.size() - 1 - i : i]);
      for (Index j = 0; j < size; ++j) {
        const Arrow arrow = arrows[first - base + j];
        lower_ends.push_back(complex.place_of(arrow.rising().from));
        entries.push_back({arrow, place, first + (j + 1) % size, none});
      }
    }
  }
  Lists at_vertices = group_by(lower_ends, vertices);
  const auto far_end = [&](Index entry) { return entries[entry].arrow.rising().to; };
  for (Index vertex = 0; vertex < vertices; ++vertex) {
    const auto own = at_vertices[vertex];
    std::sort(own.begin(), own.end(), [&](Index a, Index b) { return far_end(a) < far_end(b); });
    for (auto first = own.begin(), last = first; first != own.end(); first = last) {
      while (last != own.end() && far_end(*last) == far_end(*first)) ++last;
      pair_round_edge(complex, sides, {first, last});
    }
  }
}

void HalfEdges::pair_round_edge(const Complex& complex, std::span<const Side> sides,
                                std::span<const Index> fan) {
  if (fan.size() > 2) crowded.insert(crowded.end(), fan.begin(), fan.end());
  for (const Index own : fan) {
    Entry& entry = entries[own];
    double least = HUGE_VAL;
    for (const Index other : fan) {
      if (entries[other].arrow == entry.arrow) continue;
      const double angle =
          fan.size() == 2 ? 0
                          : wedge_angle(complex.points[entry.arrow.to] - complex.points[entry.arrow.from],
                                        complex.outward(sides[entry.place]),
                                        complex.outward(sides[entries[other].place]));
      if (angle < least) entry.twin = other;
      least = std::min(least, angle);
    }
  }
  for (const Index own : fan)
    is_closed &= entries[own].twin != none && entries[entries[own].twin].twin == own;
}

std::optional<std::vector<Room>> rooms_within(const Complex& complex, const Room& whole) {
  if (whole.sides.empty()) return {};
  if (complex.dimension == 2) return areas_within(complex, whole);
  const HalfEdges edges(complex, whole.sides);
  if (!edges.is_closed) return {};
  std::vector<Room> shells = shells_of(complex, whole, edges);
  std::vector<std::pair<double, Index>> solids;
  std::vector<std::pair<double, Index>> voids;
  for (Index i = 0; i < count(shells); ++i) {
    const double volume = complex.measure(shells[i]);
    const double size = shells[i].box.diagonal();
    (volume > 0.1 * complex.tolerance * size * size ? solids : voids).emplace_back(volume, i);
  }
  std::sort(solids.begin(), solids.end());
  std::vector<Room> rooms;
  for (const auto& [volume, solid] : solids) rooms.push_back(shells[solid]);
  for (const auto& [volume, hollow] : voids) {
    const std::vector<Side>& sides = shells[hollow].sides;
    const auto loop = complex.walls[face_of(sides[0])].outline[0];
    const Vec3 probe = 0.5 * (complex.points[loop[0]] + complex.points[loop[1]]);
    Index host = 0;
    for (; host < count(solids); ++host) {
      const Room& solid = shells[solids[host].second];
      if (solids[host].first > -(1 + 1e-9) * volume && solid.box.meets({probe, probe}) &&
          complex.holds(solid, probe))
        break;
    }
    if (host == count(solids)) return {};
    rooms[host].sides.insert(rooms[host].sides.end(), sides.begin(), sides.end());
    rooms[host].is_sound = false;
  }
  return rooms;
}

}  // namespace vem::cutting
