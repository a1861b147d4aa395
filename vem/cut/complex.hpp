#pragma once

#include <unordered_map>

#include "vem/geometry/box.hpp"
#include "vem/geometry/half_space.hpp"
#include "vem/mesh/loops.hpp"
#include "vem/mesh/mesh.hpp"

namespace vem::cutting {

/// A face as a cell sees it: twice its number, plus one if its normal points into the cell.
using Side = Index;
inline Index face_of(Side side) { return side / 2; }
inline bool is_flipped(Side side) { return side % 2 != 0; }

/// Flat, but of any shape and with any holes, so that no cut has to cross a needless diagonal.
struct Wall {
  /// In 2D, the two ends.
  Lists outline;
  /// Of length one. In 2D it points to the right of the edge.
  Vec3 normal;
  /// The caller's number for it, or none if a cut made it.
  Index origin = none;
  /// What it was split into.
  std::vector<Index> parts;
};

struct Room {
  std::vector<Side> sides;
  Index origin = none;
  /// 2D only: the unit normal about which it turns anticlockwise.
  Vec3 up;
  /// Whether it can be a cell: its surface is in one piece and nowhere touches itself.
  bool is_sound = true;
  Box box;
  /// The cut, if there was one, and what lies below and above it.
  HalfSpace plane;
  std::array<std::vector<Index>, 2> parts;

  [[nodiscard]] bool is_split() const { return !parts[0].empty(); }
};

/// A vertex that a cut made on the edge between two earlier ones.
struct Crossing {
  Index from;
  Index to;
  double fraction;
};

/// A mesh that is being cut: rooms become cells, and walls faces. Nothing is ever removed, so a cut does not
/// need to find its neighbours. They catch up in refresh().
struct Complex {
  int dimension = 0;
  std::vector<Vec3> points;
  /// A vertex this near to a plane lies in it.
  double tolerance = 0;
  std::vector<Wall> walls;
  std::vector<Room> rooms;
  /// For the last points.
  std::vector<Crossing> crossings;
  /// Empty, or for each of the first points: an edge between two of these must stay whole.
  std::vector<bool> locked_vertices;
  /// By the origin of a wall, or empty: the angle by which the true face turns away from it. A plane that met
  /// it at less would cut off what is not there.
  std::vector<double> sways;
  /// Empty, or for each of the first walls: whether it must stay whole.
  std::vector<bool> locked_walls;

  /// Gives a room the parts of its walls, and those the vertices on their edges.
  void refresh(Index room);
  void note_crossing(const Arrow& edge, Index vertex);

  /// Replaces `arrows` by those of a side, anticlockwise from outside, loop after loop.
  void arrows_of_side(Side side, std::vector<Arrow>& arrows) const;
  [[nodiscard]] std::vector<Arrow> arrows_of_sides(std::span<const Side> sides) const;
  /// In order of first appearance.
  [[nodiscard]] std::vector<Index> vertices_of(std::span<const Side> sides) const;
  /// A vertex's place in the list that vertices_of() gave last.
  [[nodiscard]] Index place_of(Index vertex) const { return places_[vertex]; }
  [[nodiscard]] Vec3 outward(Side side) const {
    return (is_flipped(side) ? -1 : 1) * walls[face_of(side)].normal;
  }
  [[nodiscard]] const Vec3& corner_of(Side side) const {
    return points[walls[face_of(side)].outline.values[0]];
  }
  /// In 2D, the length.
  [[nodiscard]] double area(Side side) const;
  /// Of what the sides enclose: negative for a void.
  [[nodiscard]] double measure(const Room& room) const;
  /// Whether a point lies in what the room's sides enclose.
  [[nodiscard]] bool holds(const Room& room, const Vec3& point) const;

 private:
  static std::uint64_t key(const Arrow& edge) {
    return static_cast<std::uint64_t>(edge.rising().from) << 32 | edge.rising().to;
  }
  void append_vertices_before_end(const Arrow& edge, std::vector<Index>& loop) const;
  void append_parts(Side side, std::vector<Side>& sides) const;

  std::unordered_map<std::uint64_t, Index> middles_;
  /// For each point, whether an edge at it was split, which spares most searches for a middle.
  std::vector<bool> ends_split_edge_;
  mutable std::vector<Index> places_;
};

/// How near to a plane a vertex must be to lie in it, for points that are known to within `precision`.
double flatness_of(std::span<const Vec3> points, double precision);

}  // namespace vem::cutting
