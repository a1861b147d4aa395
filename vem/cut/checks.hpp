#pragma once

#include "vem/cut/skeleton.hpp"

namespace vem::cutting {

/// Where a result does not have the facets' measure in a region, or their area on a wall.
std::optional<Vec3> find_lost_measure(const Facets& facets, const Skeleton& skeleton, const CutMesh& result);

/// What the importer makes of a mesh.
struct Verdict {
  /// Where it has a defect.
  std::optional<Vec3> defect;
  std::vector<std::string> warnings;
  /// The cells whose faces are so large that the importer would take a slot between them for a flaw.
  std::vector<Index> cells_at_slots;
  std::vector<Index> defective_cells;
};

Verdict read_back(const Mesh& mesh, const CutOptions& options, const Progress& progress);

}  // namespace vem::cutting
