#include "vem/import/conform.hpp"

#include <array>
#include <span>
#include <vector>

#include "vem/import/overlay.hpp"

namespace vem {

void conform(Draft& draft, const Sides& sides, std::span<const std::array<Index, 2>> pairs,
             std::vector<PointOrigin>& added) {
  const Overlay overlay(
      draft.soup.points, draft.precision, [&](Index side) { return sides[side]; }, pairs, added);
  rewrite_polygons(draft, [&](Index polygon, Lists& result) {
    const Lists* pieces = draft.soup.dimension == 3 ? overlay.pieces(polygon) : nullptr;
    if (pieces == nullptr) return result.push_back(overlay.refined(draft.soup.polygons[polygon]));
    for (Index piece = 0; piece < pieces->size(); ++piece) result.push_back((*pieces)[piece]);
  });
}

}  // namespace vem
