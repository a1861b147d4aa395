#pragma once

#include "vem/cut/room_shape.hpp"

// Each rule cuts a fresh room if its shape calls for that, and returns whether it did.
namespace vem::cutting {

struct Subject {
  Complex& complex;
  Index room;
  const RoomShape& shape;
  /// Where to halve, as a share of the length. Another try at a model takes another.
  double middle = 0.5;
};

/// Along a wall that ends at long re-entrant edges, or on which something stands.
bool cut_along_wall(const Subject& subject);

/// Across an axis of its box, within reach of a height along that.
bool cut_across(const Subject& subject, int axis, double height, double reach);

/// Across the longest axis.
bool halve(const Subject& subject);

/// Where it has so many vertices that its dense matrix would be slow.
bool cut_if_crowded(const Subject& subject);

/// For a room that is not sound: along a wall that it has on both sides, or through a pinch or a void.
bool cut_to_mend(const Subject& subject);

/// The distance between the input's own walls, as the measure and their area suggest it.
double thickness_of(const Subject& subject);

}  // namespace vem::cutting
