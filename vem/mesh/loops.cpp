#include "vem/mesh/loops.hpp"

#include <algorithm>

namespace vem {

std::vector<Arrow> arrows_of(std::span<const Index> loop) {
  std::vector<Arrow> arrows(loop.size());
  for (std::size_t i = 0; i < loop.size(); ++i) arrows[i] = {loop[i], loop[(i + 1) % loop.size()]};
  return arrows;
}

void cancel_opposite_arrows(std::vector<Arrow>& arrows) {
  auto kept = arrows.begin();
  for (const Arrow arrow : arrows) {
    if (const auto opposite = std::find(arrows.begin(), kept, arrow.reversed()); opposite != kept) {
      *opposite = *--kept;
    } else {
      *kept++ = arrow;
    }
  }
  arrows.erase(kept, arrows.end());
}

bool chain_loops(std::vector<Arrow> arrows, Lists& loops) {
  std::vector<Index> path;
  while (!arrows.empty()) {
    if (path.size() <= 1) path = {arrows.front().from};
    const auto next = std::find_if(arrows.begin(), arrows.end(),
                                   [&](const Arrow& arrow) { return arrow.from == path.back(); });
    if (next == arrows.end()) return false;
    const Index to = next->to;
    arrows.erase(next);
    if (const auto earlier = std::find(path.begin(), path.end(), to); earlier != path.end()) {
      loops.push_back(std::span(earlier, path.end()));
      path.erase(earlier, path.end());
    }
    path.push_back(to);
  }
  return path.size() <= 1;
}

bool chain_one_loop(std::span<const Arrow> arrows, std::vector<Index>& loop) {
  loop.clear();
  if (arrows.empty()) return false;
  Index at = arrows[0].from;
  do {
    loop.push_back(at);
    int exits = 0;
    for (const Arrow& arrow : arrows) {
      if (arrow.from != loop.back()) continue;
      at = arrow.to;
      ++exits;
    }
    if (exits != 1) return false;
  } while (at != loop[0] && loop.size() < arrows.size());
  return at == loop[0] && loop.size() == arrows.size();
}

}  // namespace vem
