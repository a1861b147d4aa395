#pragma once

#include "vem/import/draft.hpp"
#include "vem/mesh/sides.hpp"

namespace vem {

/// A point that may coincide with another, no further than `reach` away.
struct LoosePoint {
  Index point;
  double reach;
};

/// The corners of the open sides, each once.
std::vector<LoosePoint> surface_points(const Draft& draft, const Sides& sides);

/// The finite corners of the defective cells, which welding may yet mend.
std::vector<LoosePoint> points_of_defects(const Draft& draft, std::span<const Defect> defects);

/// For each point, the lowest one that it coincides with. Empty if no two of the loose ones coincide. If
/// there are `ids`, one for each point, points coincide only if theirs are equal and not negative.
std::vector<Index> find_welds(std::span<const Vec3> points, std::span<const LoosePoint> loose,
                              std::span<const GlobalIndex> ids = {});

}  // namespace vem
