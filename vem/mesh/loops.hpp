#pragma once

#include "vem/base/lists.hpp"

namespace vem {

/// An edge with a direction.
struct Arrow {
  Index from;
  Index to;

  [[nodiscard]] Arrow reversed() const { return {to, from}; }
  [[nodiscard]] Arrow rising() const { return from < to ? *this : reversed(); }
  bool operator==(const Arrow&) const = default;
  bool operator<(const Arrow& other) const { return from != other.from ? from < other.from : to < other.to; }
};

std::vector<Arrow> arrows_of(std::span<const Index> loop);

/// Removes pairs that run both ways along one edge, which leaves the outline of a union of polygons.
void cancel_opposite_arrows(std::vector<Arrow>& arrows);

/// Appends the loops that the arrows form, none of which visits a vertex twice. False if they do not close.
bool chain_loops(std::vector<Arrow> arrows, Lists& loops);

/// Replaces `loop` by the vertices along the arrows, if they form exactly one loop that visits none twice.
bool chain_one_loop(std::span<const Arrow> arrows, std::vector<Index>& loop);

}  // namespace vem
