#include "vem/cut/cap.hpp"

#include <algorithm>
#include <set>

#include "vem/cut/outlines.hpp"
#include "vem/cut/shells.hpp"

namespace vem::cutting {

std::optional<std::vector<Lists>> outlines_of_cap(const Complex& complex,
                                                  const std::array<std::vector<Side>, 2>& halves,
                                                  const Vec3& normal,
                                                  const std::function<bool(Index vertex)>& is_in_plane) {
  std::vector<Side> sides = halves[0];
  sides.insert(sides.end(), halves[1].begin(), halves[1].end());
  const HalfEdges edges(complex, sides);
  if (!edges.is_closed) return {};
  // The rim is where the surface passes from one half to the other.
  const auto is_above = [&](const HalfEdges::Entry& entry) { return entry.place >= count(halves[0]); };
  std::set<Arrow> rim;
  for (const auto& entry : edges.entries) {
    if (is_above(entry) && !is_above(edges.entries[entry.twin])) rim.insert(entry.arrow);
  }
  const auto trace = [&] {
    return trace_outlines(complex.points, {rim.begin(), rim.end()}, normal, complex.tolerance);
  };
  const std::optional<std::vector<Lists>> caps = trace();
  if (!caps) return {};
  const auto is_within = [&](const Vec3& point) {
    return std::any_of(caps->begin(), caps->end(),
                       [&](const Lists& cap) { return outline_holds(complex.points, cap, normal, point); });
  };

  // A ridge that reaches the cap without passing through it becomes a slit.
  const std::size_t rim_size = rim.size();
  std::set<Index> touching;
  for (const auto& entry : edges.entries) {
    const auto [from, to] = entry.arrow;
    if (!is_in_plane(from)) continue;
    touching.insert(from);
    if (from < to && is_in_plane(to) && !rim.contains({from, to}) && !rim.contains({to, from}) &&
        is_within(0.5 * (complex.points[from] + complex.points[to])))
      rim.insert({Arrow{from, to}, Arrow{to, from}});
  }
  for (const Arrow& arrow : rim) touching.erase(arrow.from);
  if (std::any_of(touching.begin(), touching.end(),
                  [&](Index tip) { return is_within(complex.points[tip]); }))
    return {};
  return rim.size() == rim_size ? caps : trace();
}

}  // namespace vem::cutting
