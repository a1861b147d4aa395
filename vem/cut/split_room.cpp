#include "vem/cut/split_room.hpp"

#include <algorithm>
#include <map>

#include "vem/cut/cap.hpp"
#include "vem/cut/outlines.hpp"
#include "vem/cut/shells.hpp"

namespace vem::cutting {
namespace {

/// One try at a cut. Each vertex gets one sign, and all else follows from the signs, so that the pieces
/// always fit. Until commit() it only appends points and walls.
class RoomSplit {
 public:
  RoomSplit(Complex& complex, Index room, const HalfSpace& plane)
      : complex_(complex),
        room_(room),
        whole_(complex.rooms[room]),
        plane_(plane),
        clearance_(clearance_of(complex, whole_)),
        old_points_(count(complex.points)),
        old_walls_(count(complex.walls)) {}

  bool run() {
    if (is_clear() && sort_sides() && (complex_.dimension == 2 ? close_areas() : close_solids()) &&
        find_parts()) {
      commit();
      return true;
    }
    complex_.points.resize(old_points_);
    complex_.walls.resize(old_walls_);
    return false;
  }

 private:
  [[nodiscard]] int sign(Index vertex) const {
    const double height = vertex < old_points_ ? plane_.height(complex_.points[vertex]) : 0;
    return std::abs(height) <= complex_.tolerance ? 0 : height > 0 ? 1 : -1;
  }

  [[nodiscard]] bool is_clear() const {
    std::array<bool, 3> has_sign{};
    for (const Side side : whole_.sides) {
      const Wall& wall = complex_.walls[face_of(side)];
      int sum = 0;
      for (const Index vertex : wall.outline.values) {
        if (sign(vertex) != 0 && std::abs(plane_.height(complex_.points[vertex])) < clearance_) return false;
        has_sign[sign(vertex) + 1] = true;
        sum += sign(vertex);
      }
      if (std::abs(sum) < count(wall.outline.values) && grazes_curve(wall)) return false;
    }
    return has_sign[0] && has_sign[2];
  }

  [[nodiscard]] bool grazes_curve(const Wall& wall) const {
    constexpr double least_wedge = 0.1;
    const double sway = wall.origin == none || complex_.sways.empty() ? 0 : complex_.sways[wall.origin];
    return sway > 0 && std::abs(dot(wall.normal, plane_.normal)) > std::cos(sway + least_wedge);
  }

  /// None if the edge is locked.
  Index crossing_of(const Arrow& edge) {
    const auto [from, to] = edge;
    const std::vector<bool>& locked = complex_.locked_vertices;
    if (to < count(locked) && locked[from] && locked[to]) return none;
    const auto [found, is_new] = crossed_.try_emplace(edge, count(complex_.points));
    if (is_new) {
      const Vec3 a = complex_.points[from];
      const Vec3 b = complex_.points[to];
      const double fraction = plane_.height(a) / (plane_.height(a) - plane_.height(b));
      complex_.points.push_back(a + fraction * (b - a));
      crossings_.push_back({from, to, fraction});
    }
    return found->second;
  }

  Index add_wall(Lists outline, const Vec3& normal, Index origin) {
    complex_.walls.push_back({std::move(outline), normal, origin});
    return count(complex_.walls) - 1;
  }

  Index add_edge(const Arrow& edge, const Vec3& normal, Index origin) {
    Lists ends;
    ends.push_back({edge.from, edge.to});
    return add_wall(std::move(ends), normal, origin);
  }

  /// The arrows along the plane that close those of one half of a flat area. They pass through all of
  /// `stops`.
  bool close_along_line(std::vector<Arrow>& arrows, const std::vector<Index>& stops,
                        const Vec3& along) const {
    std::map<Index, int> arrivals;
    for (const Index stop : stops) arrivals[stop] = 0;
    for (const auto& [from, to] : arrows) {
      if (sign(from) == 0) --arrivals[from];
      if (sign(to) == 0) ++arrivals[to];
    }
    std::vector<std::pair<double, Index>> order;
    for (const auto& [vertex, excess] : arrivals)
      order.emplace_back(dot(complex_.points[vertex], normalized(along)), vertex);
    std::sort(order.begin(), order.end());
    int open = 0;
    for (Index i = 0; i < count(order); ++i) {
      if (open == 1) {
        if (order[i].first - order[i - 1].first < 4 * complex_.tolerance) return false;
        arrows.push_back({order[i - 1].second, order[i].second});
      }
      open += arrivals[order[i].second];
      if (open != 0 && open != 1) return false;
    }
    return open == 0;
  }

  /// Fills the parts of a wall below and above the plane.
  bool split_wall(Index number, std::array<std::vector<Index>, 2>& parts) {
    if (number < count(complex_.locked_walls) && complex_.locked_walls[number]) return false;
    const Vec3 normal = complex_.walls[number].normal;
    const Index origin = complex_.walls[number].origin;
    std::vector<Arrow> arrows;
    complex_.arrows_of_side(2 * number, arrows);
    std::array<std::vector<Arrow>, 2> halves;
    std::vector<Index> stops;
    for (const auto& [from, to] : arrows) {
      if (sign(from) == 0) stops.push_back(from);
      if (sign(from) * sign(to) < 0) {
        const Index middle = crossing_of(Arrow{from, to}.rising());
        if (middle == none) return false;
        halves[sign(from) > 0 ? 1 : 0].push_back({from, middle});
        halves[sign(to) > 0 ? 1 : 0].push_back({middle, to});
      } else if (sign(from) + sign(to) != 0) {
        halves[sign(from) + sign(to) > 0 ? 1 : 0].push_back({from, to});
      }
    }
    for (int half = 0; half < 2; ++half) {
      if (complex_.dimension == 2) {
        parts[half] = {add_edge(halves[half][0], normal, origin)};
        continue;
      }
      if (!close_along_line(halves[half], stops, (2 * half - 1) * cross(plane_.normal, normal))) return false;
      auto outlines = trace_outlines(complex_.points, halves[half], normal, complex_.tolerance);
      if (!outlines) return false;
      for (Lists& outline : *outlines) parts[half].push_back(add_wall(std::move(outline), normal, origin));
    }
    return true;
  }

  bool sort_sides() {
    for (const Side side : whole_.sides) {
      std::array<bool, 3> has_sign{};
      for (const Index vertex : complex_.walls[face_of(side)].outline.values)
        has_sign[sign(vertex) + 1] = true;
      if (!has_sign[0] || !has_sign[2]) {
        const bool is_above = has_sign[2] || (!has_sign[0] && dot(outward(side), plane_.normal) < 0);
        halves_[is_above ? 1 : 0].push_back(side);
        continue;
      }
      const auto [parts, is_new] = wall_parts_.try_emplace(face_of(side));
      if (is_new && !split_wall(face_of(side), parts->second)) return false;
      for (int half = 0; half < 2; ++half) {
        for (const Index part : parts->second[half]) halves_[half].push_back(2 * part + side % 2);
      }
    }
    return true;
  }

  /// In 2D, neighbours need not lie in one plane.
  [[nodiscard]] Vec3 outward(Side side) const {
    if (complex_.dimension == 3) return complex_.outward(side);
    const Arrow edge = complex_.arrows_of_sides({&side, 1})[0];
    return cross(complex_.points[edge.to] - complex_.points[edge.from], whole_.up);
  }

  bool close_areas() {
    std::vector<Arrow> arrows = complex_.arrows_of_sides(halves_[0]);
    std::vector<Index> stops = complex_.vertices_of(halves_[1]);
    std::erase_if(stops, [&](Index vertex) { return sign(vertex) != 0; });
    const Index given = count(arrows);
    const Vec3 along = cross(whole_.up, plane_.normal);
    if (!close_along_line(arrows, stops, along)) return false;
    for (const Arrow& edge : std::span(arrows).subspan(given))
      add_cap(add_edge(edge, normalized(cross(along, whole_.up)), none));
    return count(arrows) > given;
  }

  void add_cap(Index wall) {
    halves_[0].push_back(2 * wall);
    halves_[1].push_back(2 * wall + 1);
  }

  bool close_solids() {
    auto caps =
        outlines_of_cap(complex_, halves_, plane_.normal, [&](Index vertex) { return sign(vertex) == 0; });
    if (!caps) return false;
    for (Lists& cap : *caps) add_cap(add_wall(std::move(cap), plane_.normal, none));
    return true;
  }

  bool find_parts() {
    for (int half = 0; half < 2; ++half) {
      auto rooms = rooms_within(complex_, {halves_[half], whole_.origin, whole_.up});
      if (!rooms) return false;
      for (const Room& room : *rooms) {
        double area = 0;
        for (const Side side : room.sides) area += complex_.area(side);
        if ((whole_.is_sound && !room.is_sound) || complex_.measure(room) < 0.1 * clearance_ * area)
          return false;
      }
      parts_[half] = std::move(*rooms);
    }
    return true;
  }

  void commit() {
    for (const auto& [edge, vertex] : crossed_) complex_.note_crossing(edge, vertex);
    complex_.crossings.insert(complex_.crossings.end(), crossings_.begin(), crossings_.end());
    for (const auto& [wall, halves] : wall_parts_) {
      std::vector<Index>& parts = complex_.walls[wall].parts;
      for (const std::vector<Index>& half : halves) parts.insert(parts.end(), half.begin(), half.end());
    }
    complex_.rooms[room_].plane = plane_;
    complex_.rooms[room_].sides = {};
    for (int half = 0; half < 2; ++half) {
      for (Room& part : parts_[half]) {
        complex_.rooms[room_].parts[half].push_back(count(complex_.rooms));
        complex_.rooms.push_back(std::move(part));
      }
    }
  }

  Complex& complex_;
  Index room_;
  const Room& whole_;
  HalfSpace plane_;
  double clearance_;
  Index old_points_;
  Index old_walls_;
  std::map<Arrow, Index> crossed_;
  std::vector<Crossing> crossings_;
  std::map<Index, std::array<std::vector<Index>, 2>> wall_parts_;
  std::array<std::vector<Side>, 2> halves_;
  std::array<std::vector<Room>, 2> parts_;
};

}  // namespace

double clearance_of(const Complex& complex, const Room& room) {
  return std::max(1e-7 * room.box.diagonal(), 10 * complex.tolerance);
}

bool split_room(Complex& complex, Index room, const HalfSpace& plane) {
  return RoomSplit(complex, room, plane).run();
}

}  // namespace vem::cutting
