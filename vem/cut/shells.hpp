#pragma once

#include <optional>

#include "vem/cut/complex.hpp"

namespace vem::cutting {

/// The edges of some sides in 3D, each paired with the one across the solid wedge that it bounds.
struct HalfEdges {
  struct Entry {
    Arrow arrow;
    /// Its side's place in the list.
    Index place;
    /// The one that follows in its loop.
    Index next;
    Index twin;
  };

  HalfEdges(const Complex& complex, std::span<const Side> sides);

  std::vector<Entry> entries;
  /// The entries on edges that more than two have.
  std::vector<Index> crowded;
  /// If not, the twins mean nothing.
  bool is_closed = true;

 private:
  void pair_round_edge(const Complex& complex, std::span<const Side> sides, std::span<const Index> fan);
};

/// The angle inside the solid between two sides, of which the first has an edge that runs `along`: above 0,
/// and up to 2π.
double wedge_angle(const Vec3& along, const Vec3& first_outward, const Vec3& second_outward);

/// The connected solids, or areas in 2D, that the sides of `whole` enclose. Nothing if they do not close.
std::optional<std::vector<Room>> rooms_within(const Complex& complex, const Room& whole);

}  // namespace vem::cutting
