#pragma once

#include <string>

#include "vem/cut/cut.hpp"
#include "vem/mesh/interior.hpp"

// Whether cutting is worth it. The corners of the facets stay, and large cells need about order 3 on them.
namespace vem {

/// A sentence on whether cutting, merging or neither should save time. All ranks must call it.
std::string advise_on_coarsening(const Mesh& mesh, const InteriorCounts& interior);

/// Empty unless the facets alone make more unknowns than the input has.
std::string warn_of_facets(const Mesh& input, const InteriorCounts& interior, const CutMesh& result);

}  // namespace vem
