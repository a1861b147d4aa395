#pragma once

#include "vem/cut/facets.hpp"

namespace vem::cutting {

/// For each edge of each facet in 3D, the facet across it if the edge may vanish, or else none. Just two like
/// facets have such an edge, and no other surface touches its ends.
std::vector<Index> fusable_neighbours(const Facets& facets, std::span<const Arrow> arrows);

}  // namespace vem::cutting
